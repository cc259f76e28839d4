using SozMap.Contracts.Events;

namespace SozMap.Contracts.Findings;

/// <summary>Interictal rates in at most <see cref="MostBins"/> equal bins.</summary>
/// <param name="IsClock">
/// Times count from the midnight before the first recording. Otherwise recordings lie end to end from 0.
/// </param>
/// <param name="StartSeconds">Of the first bin; a multiple of the bins' length.</param>
/// <param name="BinSeconds">A round length, at least 10 s.</param>
/// <param name="AnalysedSeconds">For each bin.</param>
/// <param name="Series">In order of detector and type.</param>
public sealed record RateTimeline(
    bool IsClock,
    double StartSeconds,
    double BinSeconds,
    IReadOnlyList<double> AnalysedSeconds,
    IReadOnlyList<RateSeries> Series
)
{
    public const int MostBins = 180;
}

/// <param name="Detector">Its name on the command line.</param>
/// <param name="Type">Never an artefact.</param>
/// <param name="PerMinute">
/// For each channel in order, a rate for each bin; NaN where the channel was not analysed.
/// </param>
public sealed record RateSeries(string Detector, EventType Type, IReadOnlyList<float[]> PerMinute);

/// <summary>
/// The interictal score of one night: noon to noon, or one recording when the files give no clock time.
/// </summary>
/// <param name="Number">1, 2 and so on; a night without analysed time is skipped.</param>
/// <param name="Minutes">Analysed.</param>
/// <param name="Scores">In the order of the channels.</param>
/// <param name="Ranks">In the order of the channels.</param>
/// <param name="Area">By the headline rule and by rank, from this night alone.</param>
/// <param name="Overlap">Channels in both this area and that of all nights, as a share of those in either.</param>
public sealed record Night(
    int Number,
    double Minutes,
    IReadOnlyList<double?> Scores,
    IReadOnlyList<int?> Ranks,
    IReadOnlyList<string> Area,
    double? Overlap
);

/// <param name="Settled">
/// Whether further nights have stopped changing the leaders; null when there are too few to tell.
/// </param>
/// <param name="Reason">That, in one plain sentence.</param>
/// <param name="Nights">In order.</param>
public sealed record Stability(bool? Settled, string Reason, IReadOnlyList<Night> Nights);
