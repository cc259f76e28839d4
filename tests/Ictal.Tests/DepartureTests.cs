using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Ictal.Tests;

public class DepartureTests
{
    private const double OnsetSeconds = 50;

    [Theory]
    [InlineData(OnsetPattern.Fast, 200)]
    [InlineData(OnsetPattern.Fast, 2048)]
    [InlineData(OnsetPattern.RhythmicSpikes, 128)]
    [InlineData(OnsetPattern.RhythmicSpikes, 999.4)]
    [InlineData(OnsetPattern.SlowRhythm, 256)]
    [InlineData(OnsetPattern.SlowRhythm, 500)]
    public async Task Every_pattern_is_named_and_timed_and_leads_its_louder_spread(OnsetPattern pattern, double rateHz)
    {
        var bench = Bench.Noise(8, 75, rateHz);
        Seize(bench, 0, OnsetSeconds, pattern);
        Seize(bench, 1, OnsetSeconds + 0.6, pattern);
        Seize(bench, 2, OnsetSeconds + 6, OnsetPattern.RhythmicSpikes, gain: 3);

        var index = await IndexAsync(bench);

        Assert.Equal(pattern, index.Pattern);
        Assert.Equal(OnsetSeconds, index.Channels[0].OnsetSeconds.Value, 0.8);
        Assert.Equal(OnsetSeconds + 6, index.Channels[2].OnsetSeconds.Value, 0.8);
        Assert.All(index.Channels.Take(2), tied => Assert.InRange(tied.Index.Value, 0.9, 1));
        Assert.InRange(index.Channels[2].Index.Value, 0.01, 0.2);
        Assert.All(index.Channels.Skip(3), quiet => Assert.Equal((null, 0), (quiet.OnsetSeconds, quiet.Index)));
    }

    [Theory]
    [InlineData(44)]
    [InlineData(58)]
    public async Task A_mark_that_is_some_seconds_off_moves_no_onset(double markSeconds)
    {
        var bench = Bench.Noise(6, 75, 256);
        Seize(bench, 0, OnsetSeconds, OnsetPattern.SlowRhythm);

        Assert.Equal(OnsetSeconds, (await IndexAsync(bench, markSeconds)).Channels[0].OnsetSeconds.Value, 0.8);
    }

    [Fact]
    public async Task A_mark_after_the_onset_channel_has_long_been_active_keeps_its_lead_and_is_warned_of()
    {
        var bench = Bench.Noise(6, 100, 256);
        bench.Tone(0, 45, 50, 40, 400);
        Seize(bench, 1, 62, OnsetPattern.RhythmicSpikes, gain: 3);

        var result = await AnalyseAsync(bench, 66);

        Assert.Equal(1, result.Indices[^1].Channels[0].Index);
        Assert.Contains(result.Warnings, warning => warning.Contains("departure index a channel is already active"));
    }

    [Fact]
    public async Task A_clip_may_end_three_seconds_after_the_onset()
    {
        var bench = Bench.Noise(6, OnsetSeconds + 3, 256);
        Seize(bench, 4, OnsetSeconds, OnsetPattern.Fast);

        var index = await IndexAsync(bench);

        Assert.Equal("A5", Assert.Single(index.Channels, channel => channel.Index > 0).Channel);
    }

    [Fact]
    public async Task A_burst_before_the_seizure_does_not_lead_it()
    {
        var bench = Bench.Noise(6, 75, 256);
        bench.Tone(3, OnsetSeconds - 3.7, 0.8, 70, 2000);
        Seize(bench, 0, OnsetSeconds, OnsetPattern.Fast);
        Seize(bench, 3, OnsetSeconds + 5, OnsetPattern.Fast);

        var index = await IndexAsync(bench);

        Assert.Equal(1, index.Channels[0].Index);
        Assert.Equal(OnsetSeconds + 5, index.Channels[3].OnsetSeconds.Value, 0.8);
    }

    [Fact]
    public async Task Slow_waves_that_start_on_all_channels_at_once_are_sleep_and_no_ictal_change()
    {
        var bench = Bench.Noise(8, 75, 256);
        for (var channel = 0; channel < 8; channel++)
            bench.Tone(channel, OnsetSeconds, 25, 2, 200);

        var result = await AnalyseAsync(bench);

        Assert.False(result.Indices[^1].HasOnset);
        Assert.Contains(result.Warnings, warning => warning.Contains("no ictal change"));
    }

    [Fact]
    public async Task White_noise_makes_no_focus_and_the_report_says_why()
    {
        var bench = Bench.Noise(12, 130, 512);
        var random = new Random(11);
        foreach (var trace in bench.Traces)
        {
            for (var i = 0; i < trace.Length; i++)
                trace[i] = 100 * (random.NextSingle() + random.NextSingle() - 1);
        }
        using var folder = new ScratchFolder();
        Formats.EdfWriter.Write(folder["noise.edf"], bench);

        await Sozmap.RunAsync("analyze", folder["noise.edf"], "--seizure", "90", "--out", folder["out"]);

        var report = await File.ReadAllTextAsync(Path.Combine(folder["out"], "report.html"));
        Assert.Contains("No clear focus", report);
        Assert.Contains("no ictal change", report);
        Assert.Equal("no", Assert.Single(Sozmap.Table(folder["out"], "seizures.tsv"))["ictal_change"]);
        Assert.Equal(
            Enumerable.Repeat("n/a", 11),
            Sozmap.Table(folder["out"], "spread.tsv").Select(row => row["onset"])
        );
    }

    [SharedTheory]
    [InlineData("30")]
    [InlineData("13")]
    public async Task The_clinicians_contacts_start_a_real_seizure_and_an_earlier_blip_does_not(string seconds)
    {
        using var folder = new ScratchFolder();
        var whole = SharedData.PathOf("recordings/pt01_sz1_14ch_30s.edf");
        await Sozmap.RunAsync("convert", whole, folder["clip.edf"], "--duration", seconds);

        await Sozmap.RunAsync("analyze", folder["clip.edf"], "--montage", "none", "--out", folder["out"]);

        var recruited = Sozmap.Table(folder["out"], "spread.tsv").Where(row => row["onset"] != "n/a").ToList();
        Assert.InRange(recruited.Count, 3, 10);
        Assert.All(recruited, row => Assert.Matches("^(ATT|AD|PD)", row["channel"]));
        Assert.InRange(recruited.Min(row => Number(row["onset"])), 8.5, 10);
    }

    [SharedFact]
    public async Task The_brightest_sustained_discharge_leads_a_real_fast_onset()
    {
        using var folder = new ScratchFolder();

        await Sozmap.RunAsync("analyze", SharedData.PathOf("recordings/sample_ecog.edf"), "--out", folder.Root);

        Assert.Equal("fast", Assert.Single(Sozmap.Table(folder.Root, "seizures.tsv"))["pattern"]);
        Assert.Equal("C49", Sozmap.Table(folder.Root, "channels.tsv").Single(row => row["rank"] == "1")["channel"]);
    }

    private static double Number(string cell) => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture);

    private static void Seize(Bench bench, int channel, double seconds, OnsetPattern pattern, double gain = 1)
    {
        Func<double, double> wave = pattern switch
        {
            OnsetPattern.Fast => t => 200 * Math.Sin(Math.Tau * t * (70 - (0.8 * t))),
            OnsetPattern.RhythmicSpikes => t => 1200 * Math.Exp(25 * (Math.Cos(Math.Tau * 2.5 * t) - 1)),
            _ => t => 600 * Math.Sin(Math.Tau * 6 * t),
        };
        bench.Add(channel, seconds, Math.Min(18, bench.Info.Seconds - seconds), t => gain * wave(t));
    }

    private static async Task<SeizureIndex> IndexAsync(Bench bench, double markSeconds = OnsetSeconds) =>
        (await AnalyseAsync(bench, markSeconds)).Indices.Single(index => index.Method == "departure");

    private static async Task<SeizureResult> AnalyseAsync(Bench bench, double markSeconds = OnsetSeconds)
    {
        var settings = new AnalysisSettings
        {
            Ictal = new() { Seizures = [FormattableString.Invariant($"{markSeconds}")] },
        };
        using var workers = new Workers(2);
        return await MethodRuns.SeizureAsync(bench, bench.Plan(), settings, workers);
    }
}
