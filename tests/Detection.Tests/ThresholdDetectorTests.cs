using SozMap.Contracts;
using SozMap.Contracts.Events;

namespace SozMap.Detection.Tests;

public class ThresholdDetectorTests
{
    [Theory]
    [InlineData("staba")]
    [InlineData("hilbert")]
    [InlineData("envelope")]
    public async Task A_planted_ripple_is_the_clearest_event_with_its_time_and_amplitude(string detector)
    {
        var bench = Detecting.Brain(2, 30, 2048);
        bench.Tone(1, 10, 0.1, 140, 50);

        var found = (await Detecting.OnAsync(bench, detector)).Accepted.MaxBy(one => one.SalienceDb);

        Assert.Equal((1, EventType.Ripple), (found.Channel, found.Type));
        Assert.Equal(10, found.OnsetSeconds, 0.025);
        Assert.Equal(10.1, found.EndSeconds, 0.025);
        Assert.InRange(found.Amplitude, 47, 65);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(5, 1)]
    public async Task Staba_asks_for_six_rectified_peaks(int cycles, int events)
    {
        var bench = Detecting.Brain(1, 10, 2048);
        bench.Tone(0, 5, cycles / 200.0, 200, 25);

        Assert.Equal(events, (await Detecting.OnAsync(bench, "staba")).Accepted.Count);
    }

    [Fact]
    public async Task Envelope_holds_a_quiet_channel_to_the_median_of_all()
    {
        var bench = Detecting.Brain(3, 30, 1024);
        bench.Tone(0, 10, 0.2, 140, 30);
        Assert.Contains((await Detecting.OnAsync(bench, "envelope")).Accepted, found => found.Channel == 0);

        bench.Traces[0] = [.. bench.Traces[0].Select(value => value / 20)];
        Assert.DoesNotContain((await Detecting.OnAsync(bench, "envelope")).Accepted, found => found.Channel == 0);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(3000f)]
    [InlineData(float.NaN)]
    public async Task A_dead_stretch_invents_no_event(float value)
    {
        var bench = Detecting.Brain(3, 60, 2048);
        bench.Tone(0, 0, 60, 150, 10);
        bench.Traces[0].AsSpan(20 * 2048, 2 * 2048).Fill(value);

        var run = await Detecting.OnAsync(bench, "hfo,spikes,staba");

        Assert.True(run.Plan.Channels[0].IsGood);
        Assert.Empty(run.Accepted);
    }

    [Fact]
    public async Task A_band_that_the_rate_rules_out_is_skipped_with_the_rate()
    {
        var run = await Detecting.OnAsync(Detecting.Brain(1, 10, 512), "hilbert");

        Assert.Equal(EventType.Ripple, Assert.Single(run.Result.Runs[0].Searches).Type);
        Assert.Contains("512 Hz", Assert.Single(run.Result.Warnings));
    }

    [Fact]
    public async Task A_default_detector_may_be_skipped_but_a_named_one_or_a_band_may_not()
    {
        var bench = Detecting.Brain(1, 10, 250);

        Assert.Equal([0, 1], (await Detecting.OnAsync(bench, "")).Result.Runs.Select(run => run.Searches.Count));
        Assert.Contains(
            "250 Hz rules out",
            (await Assert.ThrowsAsync<InputException>(() => Detecting.OnAsync(bench, "hfo"))).Message
        );
        Assert.Contains(
            "below 125 Hz",
            (
                await Assert.ThrowsAsync<InputException>(() => Detecting.OnAsync(bench, "staba", band: new(80, 200)))
            ).Message
        );
    }
}
