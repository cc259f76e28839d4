using SozMap.Contracts.Findings;
using SozMap.Contracts.Settings;
using SozMap.SozStatistics.Methods.Counting;

namespace SozMap.SozStatistics.Methods.Scoring;

/// <summary>The markers to which the settings give a share of the score.</summary>
internal sealed class MarkerShares(Evidence evidence, ChannelHistory[] channels, ScoreSettings settings)
{
    /// <summary>Those that were measured on some channel.</summary>
    public List<MarkerShare> Measured { get; } =
    [
        .. settings.Markers.Where(one =>
            one.Share > 0 && Ranks.Sorted(evidence.MeansOf(one.Marker, channels, evidence.Interictal)).Length > 0
        ),
    ];

    /// <summary>What is left for events and indices.</summary>
    public double Rest => 1 - Measured.Sum(one => one.Share);

    /// <summary>
    /// Each marker's part in each channel's score: nothing at its lowest channel, its share at its highest.
    /// </summary>
    public List<ScorePart[]> Parts(Tally interictal) => Measured.ConvertAll(one => Parts(one, interictal));

    private ScorePart[] Parts(MarkerShare marker, Tally interictal)
    {
        var values = evidence.MeansOf(marker.Marker, channels, interictal);
        var least = values.Min();
        var span = values.Max() - least;
        return Array.ConvertAll(values, value =>
        {
            var points = span > 0 ? marker.Share * (value - least) / span : null;
            return new ScorePart(ScorePartKind.Marker, value, points ?? 0, marker.Marker);
        });
    }
}
