using SozMap.Contracts;
using SozMap.Contracts.Events;

namespace SozMap.Methods;

/// <summary>What a sampling rate leaves of a band, and what its events are called.</summary>
public static class Bands
{
    public const double FastRippleHz = 250;

    /// <summary>Of the rate: recorders filter above it.</summary>
    private const double UsableShare = 0.45;

    /// <summary>
    /// The band, or its part below the recorder's filter if that keeps half of its octaves; otherwise null.
    /// </summary>
    public static Band? Fit(Band band, double rateHz)
    {
        if (band.HighHz < rateHz / 2)
            return band;
        var topHz = Math.Floor(UsableShare * rateHz);
        return topHz >= Math.Sqrt(band.LowHz * band.HighHz) ? band with { HighHz = topHz } : null;
    }

    /// <summary>For a detector that does not tell frequencies apart.</summary>
    public static EventType TypeOf(Band band) =>
        band.LowHz * band.HighHz >= FastRippleHz * FastRippleHz ? EventType.FastRipple : EventType.Ripple;

    public static EventType TypeOf(Band band, double hz) =>
        band.HighHz > FastRippleHz && Math.Max(hz, band.LowHz) >= FastRippleHz
            ? EventType.FastRipple
            : EventType.Ripple;

    public static IEnumerable<EventType> TypesOf(Band band) =>
        new[] { TypeOf(band, 0), TypeOf(band, band.HighHz) }.Distinct();
}
