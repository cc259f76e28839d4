using SozMap.Contracts;

namespace SozMap.Methods.Departure;

/// <summary>One of the bands in which a channel is followed.</summary>
/// <param name="Band">Its frequencies.</param>
/// <param name="MostSharedDb">How far a change of sleep stage lifts it on most channels at once.</param>
/// <param name="Weight">What a decibel in it counts for.</param>
internal sealed record DepartureBand(Band Band, float MostSharedDb, float Weight = 1)
{
    /// <summary>Slow waves come and go in healthy cortex, and surround many a fast onset.</summary>
    private const float DeltaWeight = 0.6f;

    private static readonly DepartureBand[] All =
    [
        new(new(1, 4), 15, DeltaWeight),
        new(new(4, 8), 10),
        new(new(8, 13), 8),
        new(new(13, 20), 8),
        new(new(20, 32), 5),
        new(new(32, 50), 3),
        new(new(50, 80), 3),
        new(new(80, 140), 3),
        new(new(140, 250), 3),
    ];

    /// <summary>A fast discharge slows as it goes, so it may pass into this band from the next.</summary>
    public bool FollowsGlides => Band.LowHz >= 50;

    /// <summary>The bands that a sampling rate holds, the highest perhaps in part.</summary>
    public static DepartureBand[] At(double rateHz) =>
        [
            .. All.Select(one => one with { Band = Cut(one.Band, rateHz) })
                .Where(one => one.Band.HighHz >= 1.3 * one.Band.LowHz),
        ];

    private static Band Cut(Band band, double rateHz) =>
        band with
        {
            HighHz = Math.Min(band.HighHz, SeizureJob.UsableShare * rateHz),
        };
}
