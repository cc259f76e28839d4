using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Methods.EcogSpikes;

namespace SozMap.Detection.Tests.Published;

public class EcogSpikeTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 12).Select(i => 3.3 + (7 * i))];

    [Theory]
    [InlineData(ThresholdRule.Network, 250, 1)]
    [InlineData(ThresholdRule.Network, 2000, 0.01)]
    [InlineData(ThresholdRule.Robust, 250, 1)]
    public async Task Spikes_are_kept_and_each_kind_of_artefact_is_removed_at_any_gain(
        ThresholdRule rule,
        double rateHz,
        double gain
    )
    {
        var bench = Bench.Noise(10, 120, rateHz);
        Array.ForEach(Times, time => Spike(bench, 2, time));
        bench.Tone(9, 0, 120, 16, 400);
        bench.Burst(4, 99, 2, 1, 2500);
        Spike(bench, 4, 100);
        for (var channel = 0; channel < 7; channel++)
            Spike(bench, channel, 110);
        Array.ForEach(bench.Traces, trace =>
            System.Numerics.Tensors.TensorPrimitives.Multiply(trace, (float)gain, trace)
        );

        var events = await bench.DetectAsync(With(new() { Thresholds = rule }));
        Assert.All(Times, time => Assert.Equal(EventType.Spike, events.Near(2, time).Single().Type));
        Assert.All(
            events.Runs[0].Events.Where(found => found.Type == EventType.Spike).CountBy(found => found.Channel),
            row => Assert.InRange(row.Value - (row.Key == 2 ? 12 : 0), 0, 3)
        );
        Assert.Equal(ArtefactReason.Movement, events.Near(4, 100).Single().Reason);
        Assert.Equal(ArtefactReason.ManyChannels, events.Near(2, 110).Single().Reason);
        Assert.DoesNotContain(events.Runs[0].Searches, search => search.Channel == 9);
        Assert.Contains("A10 for a floating contact", events.Warnings.Single());
        Assert.InRange(Json.Parse<GridDetails>(events.Runs[0].Details).Rows[2].Windows, 12 * 25, 12 * 35);
    }

    [Fact]
    public async Task A_short_file_needs_thresholds_by_hand()
    {
        var bench = Bench.Noise(4, 1, 250);
        Spike(bench, 0, 0.5);
        var automatic = await bench.DetectAsync(With(new()));
        Assert.Empty(automatic.Runs[0].Searches);
        Assert.Contains(SettingName.SpikeThreshold, automatic.Warnings.Single());
        Assert.Equal(
            0,
            Assert
                .Single(
                    (await bench.DetectAsync(With(new() { SpikeThresholdUv = 200, ArtefactThresholdUv = 900 })))
                        .Runs[0]
                        .Events
                )
                .Channel
        );
    }

    [Fact]
    public async Task The_steps_into_a_saturated_stretch_are_no_spikes()
    {
        var bench = Bench.Noise(4, 60, 250);
        bench.Traces[0].AsSpan(5000, 1000).Fill(3000);
        var events = await bench.DetectAsync(
            With(new() { SpikeThresholdUv = 200, ArtefactThresholdUv = 90_000 }),
            judged: true
        );
        Assert.Empty(events.Runs[0].Events);
        Assert.Equal(0, Json.Parse<GridDetails>(events.Runs[0].Details).Rows.Sum(row => row.Windows));
    }

    [Fact]
    public void The_sliding_peak_to_peak_is_that_of_each_window() =>
        Gen.Float[-500, 500]
            .Array[20, 900]
            .ForAll(samples =>
            {
                var time = new TimeRange(0, samples.Length / 250.0);
                foreach (var (window, swing) in GridWindows.Of(time, time, new()).PeakToPeak(samples, 0, 250).Index())
                {
                    var inside = samples[
                        Math.Max(0, (10 * window) - 120)..Math.Min(samples.Length, (10 * window) + 130)
                    ];
                    Assert.Equal(inside.Max() - inside.Min(), swing);
                }
            });

    [Fact]
    public void The_networks_have_the_papers_shape() =>
        Assert.All([ThresholdNetwork.ForSpikes, ThresholdNetwork.ForArtefacts], network =>
            Assert.Equal((25, 15, 15), (network.Hidden[0].Length - 1, network.Hidden.Length, network.Output.Length - 1))
        );

    private static void Spike(Bench bench, int channel, double seconds) =>
        bench.Add(channel, seconds - 0.1, 0.2, t =>
            700 * (1 - Math.Pow((t - 0.1) / 0.015, 2)) * Math.Exp(-Math.Pow((t - 0.1) / 0.015, 2) / 2)
        );

    private static DetectionSettings With(EcogSpikeSettings settings) =>
        new DetectionSettings { Detectors = ["ecog-spikes"] }.With(settings);
}
