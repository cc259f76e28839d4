namespace SozMap.Methods.Departure;

/// <summary>One channel's levels in its baseline and around the mark.</summary>
/// <param name="Baseline">For each band.</param>
/// <param name="Levels">From before the search window to after it.</param>
internal sealed record ChannelCourse(UsualLevel[] Baseline, BandLevels Levels)
{
    /// <summary>For each moment and band, the level that follows it and the two that it is compared with.</summary>
    public Contrast[][] Contrasts(Moments moments)
    {
        var contrasts = new Contrast[moments.Count][];
        for (var moment = 0; moment < contrasts.Length; moment++)
        {
            contrasts[moment] = new Contrast[Baseline.Length];
            for (var band = 0; band < Baseline.Length; band++)
            {
                // Where one reference has no signal, the other stands for both.
                var recent = Levels.Usual(band, moments.Recent(moment));
                contrasts[moment][band] = new(
                    BandLevels.Quantile(Levels[band].AsSpan(moments.After(moment)), 0.5),
                    float.IsNaN(Baseline[band].MedianDb) ? recent : Baseline[band],
                    float.IsNaN(recent.MedianDb) ? Baseline[band] : recent
                );
            }
        }
        return contrasts;
    }
}

/// <summary>A band's median level after a moment, beside its levels in the baseline and just before.</summary>
internal readonly record struct Contrast(float AfterDb, UsualLevel Baseline, UsualLevel Recent);
