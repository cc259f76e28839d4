using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Methods;
using SozMap.Methods.Spikes;
using SozMap.Signal;

namespace SozMap.Detection.Tests;

public class SpikeTests
{
    [Theory]
    [InlineData(200)]
    [InlineData(512)]
    [InlineData(5000)]
    [InlineData(32_000)]
    public async Task Spikes_of_either_sign_are_found_and_a_pop_is_not(double rateHz)
    {
        var bench = Detecting.Brain(1, 30, rateHz);
        Detecting.Spike(bench, 0, 5);
        Detecting.Spike(bench, 0, 12, -500);
        bench.Add(0, 20, 0.5, t => 600 * Math.Exp(-t / 0.05));

        var all = (await Detecting.OnAsync(bench, "spikes")).All;

        Assert.Equal(
            [ArtefactReason.None, ArtefactReason.None, ArtefactReason.ElectrodePop],
            all.Select(found => found.Reason)
        );
        Assert.All(all.Zip([5.0, 12, 20]), pair =>
            Assert.InRange(pair.Second, pair.First.OnsetSeconds, pair.First.EndSeconds)
        );
    }

    [Theory]
    [InlineData(128)]
    [InlineData(200)]
    [InlineData(256)]
    [InlineData(999.412)]
    [InlineData(30_000)]
    public void The_standard_trace_is_the_same_at_every_rate(double rateHz)
    {
        static double Wave(double t) => Math.Sin(Math.Tau * 7 * t) + Math.Cos(Math.Tau * 31 * t);
        float[] samples = [.. Enumerable.Range(0, (int)(8 * rateHz)).Select(i => (float)Wave(i / rateHz))];
        using var spectrum = Spectrum.Of(samples, rateHz);
        var padded = new float[StandardTrace.CountOf(spectrum) + 20];

        StandardTrace.Fill(spectrum, 10, padded);

        Assert.All(Enumerable.Range(600, 400), i => Assert.Equal(Wave(i / 200.0), padded[10 + i], 0.03));
    }

    [Fact]
    public void Any_trace_gives_finite_features() => Assert.All(Enumerable.Range(1, 60), seed =>
        {
            var random = new Random(seed);
            var samples = new float[(int)Math.Pow(6000, random.NextDouble())];
            var scale = MathF.Pow(10, random.Next(-6, 9));
            var flatFrom = random.Next(2 * samples.Length);
            for (var i = 0; i < Math.Min(flatFrom, samples.Length); i++)
                samples[i] = scale * MathF.Pow(random.NextSingle(), 40);
            using var spectrum = Spectrum.Of(samples, random.Next(100, 600));
            using var bands = new SpikeBands(spectrum, [new(0, StandardTrace.CountOf(spectrum))]);
            var features = new float[SpikeFeatures.Count];
            foreach (var peak in bands.Peaks(2, 200))
            {
                new SpikeFeatures(bands).Measure(peak, features);
                Assert.All(features, feature => Assert.True(float.IsFinite(feature)));
            }
        });

    [Theory]
    [InlineData(ChannelType.Ecg, "A", true)]
    [InlineData(ChannelType.Seeg, "C", true)]
    [InlineData(ChannelType.Seeg, "A", false)]
    public async Task Even_peaks_are_the_heart_only_with_the_ecg_or_on_three_electrodes(
        ChannelType third,
        string electrode,
        bool isHeart
    )
    {
        var bench = Detecting.Brain(3, 60, 1000);
        var inputs = bench.Info.Channels;
        var second = inputs[1] with { Electrode = "B" };
        bench.Info = bench.Info with
        {
            Channels = [inputs[0], second, inputs[2] with { Type = third, Electrode = electrode }],
        };
        var beats = 0;
        for (var seconds = 0.5; seconds < 59; seconds += 0.85 + (0.04 * Math.Sin(seconds)), beats++)
        {
            for (var channel = 0; channel < 3; channel++)
                Detecting.Spike(bench, channel, seconds);
        }
        Detecting.Spike(bench, 0, 0.95, 1200);
        Detecting.Spike(bench, 0, 1.85, 1200);

        var own = (await Detecting.OnAsync(bench, "spikes")).All.Where(found => found.Channel == 0).ToList();

        Assert.Equal(isHeart ? beats : 0, own.Count(found => found.Reason == ArtefactReason.Heartbeat));
        Assert.Equal(isHeart ? 2 : beats + 2, own.Count(found => found.Type == EventType.Spike));
    }

    [Fact]
    public async Task Even_spikes_that_ignore_the_ecg_are_kept()
    {
        var bench = Detecting.Brain(2, 60, 1000);
        var inputs = bench.Info.Channels;
        bench.Info = bench.Info with { Channels = [inputs[0], inputs[1] with { Type = ChannelType.Ecg }] };
        for (var beat = 1; beat <= 70; beat++)
        {
            Detecting.Spike(bench, 0, 0.7 * beat);
            Detecting.Spike(bench, 1, 0.83 * beat, 1500);
        }

        Assert.Equal(70, (await Detecting.OnAsync(bench, "spikes")).Accepted.Count);
    }

    [Fact]
    public async Task A_background_that_grows_fourfold_is_not_taken_for_spiking()
    {
        var bench = Detecting.Brain(4, 120, 256);
        foreach (var trace in bench.Traces)
        {
            for (var i = 50 * 256; i < trace.Length; i++)
                trace[i] *= Math.Min(4, 1 + ((i / 256f) - 50));
        }

        Assert.Empty((await Detecting.OnAsync(bench, "spikes")).Accepted);
    }

    [Theory]
    [InlineData(25, 0, 0)]
    [InlineData(3.2, 25, 0)]
    [InlineData(3.2, 0, 12)]
    public async Task Plain_thresholds_add_to_the_network(double threshold, double contrast, double amplitudeRatio)
    {
        var bench = Detecting.Brain(1, 30, 1000);
        Detecting.Spike(bench, 0, 5);
        Detecting.Spike(bench, 0, 12, 3000);
        var strict = new SpikeSettings
        {
            Threshold = threshold,
            Contrast = contrast,
            AmplitudeRatio = amplitudeRatio,
        };

        var run = await Detecting.OnAsync(bench, "spikes", spikes: strict);

        Assert.Equal(2, (await Detecting.OnAsync(bench, "spikes")).Accepted.Count);
        Assert.Equal(12, Assert.Single(run.Accepted).OnsetSeconds, 0.15);
    }

    [Fact]
    public void Coefficients_of_another_network_are_refused()
    {
        var settings = new AnalysisSettings().With(new SpikeSettings { Coefficients = [1, 2, 3] });

        Assert.Contains("detection.spikes.coefficients", Assert.Throws<InputException>(settings.Validate).Message);
    }

    /// <summary>
    /// No wave of this recording was fitted on. Its channels spike about three times a second (model-labelled).
    /// </summary>
    [SharedFact]
    public async Task Continuous_spikes_and_polyspikes_of_a_real_focus_are_found()
    {
        using var file = RecordingFile.Open(SharedData.PathOf("recordings/sample_seeg.edf"));

        var run = await Detecting.OnAsync(file, "spikes", MontageKind.Bipolar);

        var counts = run.Accepted.CountBy(found => run.Plan.Channels[found.Channel].Name).ToDictionary();
        Assert.All(Enumerable.Range(1, 5), i => Assert.InRange(counts[$"L'{i}-L'{i + 1}"], 45, 90));
    }

    [Fact]
    public async Task Frequent_spikes_at_uneven_times_are_no_heartbeat()
    {
        var bench = Detecting.Brain(1, 60, 1000);
        var random = new Random(1);
        var count = 0;
        for (var seconds = 0.5; seconds < 59; seconds += 0.5 + (0.6 * random.NextDouble()), count++)
            Detecting.Spike(bench, 0, seconds);

        Assert.Equal(count, (await Detecting.OnAsync(bench, "spikes")).Accepted.Count);
    }

    [Theory]
    [InlineData(22, 1.2)]
    [InlineData(13, 1)]
    [InlineData(9, 3)]
    public async Task A_burst_of_rhythm_is_no_spike(double hz, double seconds)
    {
        var bench = Detecting.Brain(1, 30, 1000);
        bench.Burst(0, 10, seconds, hz, 200);

        Assert.Empty((await Detecting.OnAsync(bench, "spikes")).Accepted);
    }
}
