namespace SozMap.Methods.Departure;

/// <summary>How far a band has risen on the channels at large: sleep, waking, or the reference electrode.</summary>
internal readonly record struct SharedRise(float OverBaselineDb, float OverRecentDb)
{
    /// <summary>
    /// Once a seizure is under way it reaches many channels, so the quieter ones show what is shared.
    /// </summary>
    private const double IctalQuantile = 0.3;

    /// <summary>
    /// For each moment and band. No more is shared than sleep explains, so a diffuse seizure still shows.
    /// </summary>
    public static SharedRise[][] Of(IReadOnlyList<Contrast[][]> channels, Moments moments, DepartureBand[] bands)
    {
        var shared = new SharedRise[moments.Count][];
        var overBaseline = new float[channels.Count];
        var overRecent = new float[channels.Count];
        for (var moment = 0; moment < shared.Length; moment++)
        {
            var quantile = moments.FrameOf(moment) >= moments.FirstOnset ? IctalQuantile : 0.5;
            shared[moment] = new SharedRise[bands.Length];
            for (var band = 0; band < bands.Length; band++)
            {
                for (var channel = 0; channel < channels.Count; channel++)
                {
                    var contrast = channels[channel][moment][band];
                    overBaseline[channel] = contrast.AfterDb - contrast.Baseline.MedianDb;
                    overRecent[channel] = contrast.AfterDb - contrast.Recent.MedianDb;
                }
                var mostDb = bands[band].MostSharedDb;
                shared[moment][band] = new(Rise(overBaseline, quantile, mostDb), Rise(overRecent, quantile, mostDb));
            }
        }
        return shared;
    }

    private static float Rise(float[] rises, double quantile, float mostDb) =>
        BandLevels.Quantile(rises, quantile) is > 0 and var rise ? Math.Min(rise, mostDb) : 0;
}
