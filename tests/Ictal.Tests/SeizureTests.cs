using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.Methods.FastOnsets;
using SozMap.Signal;
using SozMap.Timeline;

namespace SozMap.Ictal.Tests;

public class SeizureTests
{
    [Fact]
    public async Task Every_index_puts_a_quiet_fast_onset_above_a_loud_slow_spread()
    {
        var result = await AnalyseAsync(Focal());
        Assert.Equal(["energy", "bartolomei", "departure"], result.Indices.Select(index => index.Method));
        Assert.All(result.Indices, index =>
        {
            Assert.Equal(
                ["A1", "A2"],
                index
                    .Channels.OrderByDescending(channel => channel.Index)
                    .Take(2)
                    .Select(channel => channel.Channel)
                    .Order()
            );
            Assert.All(index.Channels.Take(2), channel =>
                Assert.Equal(50, channel.OnsetSeconds.Value, index.Method == "energy" ? 0.3 : 1.5)
            );
            Assert.All(index.Channels.Skip(6), channel =>
                Assert.Equal((null, 0), (channel.OnsetSeconds, channel.Index))
            );
            Assert.Equal(1, index.Channels.Max(channel => channel.Index));
            Assert.False(index.IsDiffuse || index.IsSlow);
        });
        Assert.Equal(["A1", "A2"], result.FullBand.Clusters[result.FullBand.Chosen.Value]);
        Assert.Contains(result.FullBand.Clusters, cluster => cluster.SequenceEqual(["A3", "A4", "A5", "A6"]));
    }

    [Fact]
    public async Task Without_a_crossing_nothing_is_ranked()
    {
        var result = await AnalyseAsync(Bench.Noise(8, 70, 512));
        Assert.All(result.Indices.SelectMany(index => index.Channels), channel =>
            Assert.Equal((null, null), (channel.OnsetSeconds, channel.Index))
        );
        Assert.Equal(2, result.Warnings.Count(warning => warning.Contains("no channel crosses")));
        Assert.Null(result.FullBand.Chosen);
    }

    [Fact]
    public async Task A_diffuse_onset_is_warned_of()
    {
        var bench = Bench.Noise(8, 70, 512);
        for (var channel = 0; channel < 7; channel++)
            bench.Tone(channel, 50 + (0.05 * channel), 20, 90, 150);
        var result = await AnalyseAsync(bench);
        Assert.All(result.Indices, index => Assert.True(index.IsDiffuse));
        Assert.Contains(result.Warnings, warning => warning.Contains("diffuse onset"));
    }

    [Fact]
    public async Task An_onset_of_slow_spikes_is_warned_of()
    {
        var bench = Bench.Noise(8, 70, 512);
        Spread(bench, 0, 50);
        Assert.True((await AnalyseAsync(bench)).Indices[0].IsSlow);
    }

    [Theory]
    [InlineData(5, "A1")]
    [InlineData(0, "A9")]
    public async Task A_pop_before_the_seizure_leads_only_by_the_papers_own_rule(double loneSeconds, string leader)
    {
        var bench = Focal();
        bench.Add(8, 43, 1, t => 3000 * Math.Exp(-t / 0.05));
        var result = await AnalyseAsync(
            bench,
            new IctalSettings().With(new EnergyIndexSettings { LoneSeconds = loneSeconds })
        );
        Assert.Equal(leader, result.Indices[0].Channels.MaxBy(channel => channel.Index).Channel);
    }

    [Fact]
    public async Task A_dropout_and_a_flat_channel_are_no_onsets()
    {
        var bench = Focal();
        bench.Traces[8].AsSpan(42 * 512, 5 * 512).Clear();
        bench.Traces[9].AsSpan().Clear();
        Assert.All((await AnalyseAsync(bench)).Indices.SelectMany(index => index.Channels.Skip(8)), channel =>
            Assert.Null(channel.OnsetSeconds)
        );
    }

    [Fact]
    public async Task An_onset_marked_by_hand_replaces_the_found_one()
    {
        var result = await AnalyseAsync(Focal(), new() { Onsets = ["58=a1", "51=Z9"] });
        Assert.All(result.Indices, index =>
            Assert.Equal(
                (58, "A2"),
                (index.Channels[0].OnsetSeconds, index.Channels.MaxBy(channel => channel.Index).Channel)
            )
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("Z9"));
    }

    [Theory]
    [InlineData(250, 3, "uses 60-112.5 Hz")]
    [InlineData(128, 2, "energy index is left out")]
    public async Task A_low_rate_narrows_or_rules_out_a_band(double rateHz, int indices, string warned)
    {
        var result = await AnalyseAsync(Bench.Noise(3, 70, rateHz));
        Assert.Equal(indices, result.Indices.Count);
        Assert.Contains(result.Warnings, warning => warning.Contains(warned) && warning.Contains($"{rateHz} Hz"));
    }

    [Theory]
    [InlineData(false, 40, 45, 0)]
    [InlineData(true, 6.325, 6.708, 0)]
    public void The_energy_index_is_energy_over_the_place_in_time(bool root, double first, double second, double never)
    {
        static ChannelEnergy Level(float energy, double? onset) =>
            new(new(0, 0.05, [.. Enumerable.Repeat(energy, 100)]), 2, onset);
        Assert.Equal(
            [first, second, never],
            EnergyIndex
                .Indices([Level(40, 1), Level(90, 1.1), Level(500, null)], new() { SquareRoot = root })
                .Select(index => Math.Round(index, 3))
        );
    }

    [Fact]
    public void The_Bartolomei_index_is_the_summed_ratio_over_delay_plus_tau()
    {
        var ratio = new Series(0, 0.25, [.. Enumerable.Repeat(3f, 100)]);
        Assert.Equal(
            [60, 15, 0],
            BartolomeiIndex.Indices(
                [.. new double?[] { 2, 5, null }.Select(onset => new ChannelRatio(ratio, ratio, 1, 1, onset))],
                new()
            )
        );
    }

    [Fact]
    public void Page_Hinkley_dates_a_change_at_the_minimum_and_not_at_the_alarm()
    {
        float[] values = [1, 1, 6, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 4, 4, 4, 4, 4, 4, 4, 4];
        Assert.Equal(15, BartolomeiIndex.PageHinkley(values, 1, 1000, 0.5, 15));
        Assert.Null(BartolomeiIndex.PageHinkley(values.AsSpan(0, 20), 1, 1000, 0.5, 15));
        Assert.Equal(5, BartolomeiIndex.PageHinkley([1, 1, 2.5f, 1.5f, 1.5f, 30], 1, 1000, 0.5, 15, tolerance: 0.1));
    }

    [Fact]
    public async Task The_number_of_threads_changes_no_byte() =>
        Assert.Equal(
            Json.ToBytes(await AnalyseAsync(Focal(), threads: 1)),
            Json.ToBytes(await AnalyseAsync(Focal(), threads: 3))
        );

    [Theory]
    [InlineData(0f)]
    [InlineData(3000f)]
    public async Task A_dead_stretch_at_the_onset_is_no_onset(float value)
    {
        var bench = Bench.Noise(6, 70, 512);
        var settings = new AnalysisSettings { Ictal = new() { Seizures = ["50"] } };
        bench.Traces[3].AsSpan(51 * 512, 3 * 512).Fill(value);
        using var workers = new Workers(2);
        var plan = await Denoising.Cleaner.PlanAsync(
            bench,
            new(0, 40),
            new(0, 70),
            new() { Montage = MontageKind.None },
            null,
            workers,
            default
        );

        var result = await MethodRuns.SeizureAsync(bench, plan, settings, workers);

        Assert.DoesNotContain(result.Indices, index => index.HasOnset);
    }

    internal static void Spread(Bench bench, int channel, double seconds) =>
        bench.Add(channel, seconds, 20, t =>
            (400 * Math.Sin(Math.Tau * 6 * t)) + (600 * Math.Exp(60 * (Math.Cos(Math.Tau * 6 * t) - 1)))
        );

    private static Bench Focal()
    {
        var bench = Bench.Noise(12, 70, 512);
        bench.Tone(0, 50, 20, 90, 120);
        bench.Tone(1, 50.1, 20, 90, 110);
        for (var channel = 2; channel < 6; channel++)
            Spread(bench, channel, 55 + (0.2 * channel));
        return bench;
    }

    private static async Task<SeizureResult> AnalyseAsync(Bench bench, IctalSettings ictal = null, int threads = 2)
    {
        var settings = new AnalysisSettings { Ictal = (ictal ?? new()) with { Seizures = ["50"] } };
        using var workers = new Workers(threads);
        return await MethodRuns.SeizureAsync(bench, bench.Plan(), settings, workers);
    }
}
