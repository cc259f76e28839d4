namespace SozMap.Contracts.Findings;

/// <summary>A channel's spikes a minute: all of them, and those that are unmistakable on their own.</summary>
public sealed record SpikeRates(string Channel, double PerMinute, double UnmistakablePerMinute);

/// <summary>
/// The most spikes a minute that healthy cortex is taken to reach, and the rates that were held against that.
/// </summary>
public sealed record HealthyRange(double PerMinute, double UnmistakablePerMinute, IReadOnlyList<SpikeRates> Channels)
{
    public bool Holds(SpikeRates rates) =>
        rates.PerMinute <= PerMinute && rates.UnmistakablePerMinute <= UnmistakablePerMinute;
}
