using SozMap.Contracts.Events;

namespace SozMap.Detection.Tests;

public class SpikeTests
{
    [Theory]
    [InlineData(200)]
    [InlineData(512)]
    [InlineData(5000)]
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

    [Fact]
    public async Task The_heartbeat_is_rejected_and_spikes_among_its_beats_are_kept()
    {
        var bench = Detecting.Brain(1, 60, 1000);
        for (var seconds = 0.5; seconds < 59.5; seconds += 0.85 + (0.04 * Math.Sin(seconds)))
            bench.Add(0, seconds, 0.1, t => 260 * Math.Exp(-Math.Pow((t - 0.05) / 0.01, 2)));
        Detecting.Spike(bench, 0, 0.95, 1200);
        Detecting.Spike(bench, 0, 1.85, 1200);

        var run = await Detecting.OnAsync(bench, "spikes");

        Assert.Equal([1, 2], run.Accepted.Select(found => Math.Round(found.OnsetSeconds)));
        Assert.InRange(run.All.Count(found => found.Reason == ArtefactReason.Heartbeat), 50, 70);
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

    [Fact]
    public async Task A_burst_of_beta_is_no_spike()
    {
        var bench = Detecting.Brain(1, 30, 1000);
        bench.Burst(0, 10, 1.2, 22, 200);

        Assert.Empty((await Detecting.OnAsync(bench, "spikes")).Accepted);
    }
}
