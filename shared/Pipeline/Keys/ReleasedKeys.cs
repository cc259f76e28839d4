using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;

namespace SozMap.Pipeline;

/// <summary>
/// The digests of analyses up to methods version 2, which hashed their settings as they were then. These formulas are
/// frozen: they name each setting of that time, in its order, so that later ones leave them alone.
/// </summary>
internal static class ReleasedKeys
{
    public static string Cleaned(Analysis analysis, Segment segment) =>
        Json.Digest(
            new
            {
                MethodsVersion = analysis.MadeWith,
                segment.Core,
                segment.Statistics,
                segment.Padded,
                Cleaning = Cleaning(analysis.Settings.Cleaning),
                analysis.Settings.Detection.Band,
            }
        );

    /// <summary>The detectors' sections are kept as they were stored.</summary>
    public static string Detection(DetectionSettings settings) =>
        Json.Digest(
            new
            {
                settings.Detectors,
                settings.Band,
                settings.Sections,
            }
        );

    private static object Cleaning(CleaningSettings settings)
    {
        var quality = settings.Quality;
        var notch = settings.Notch;
        return new
        {
            settings.Montage,
            settings.Reference,
            settings.Grid,
            settings.LongestShaft,
            settings.Bad,
            settings.NotGrey,
            settings.Denoise,
            settings.MainsHz,
            Quality = new
            {
                quality.DeadSeconds,
                quality.FlatShare,
                quality.FlatRatio,
                quality.SaturatedShare,
                quality.MainsShare,
                quality.DisconnectedRatio,
                quality.LoudRatio,
            },
            Notch = new
            {
                notch.Scan,
                notch.WindowHz,
                notch.StepHz,
                notch.ThresholdIqr,
                notch.SmoothingHz,
                notch.NarrowestHz,
                notch.MainsWidthHz,
            },
        };
    }
}
