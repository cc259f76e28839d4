using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;

namespace SozMap.Contracts.Findings;

/// <summary>
/// Asks SozStatistics for the ranking of the segments finished so far. Asking again reads only the new ones.
/// </summary>
public sealed record GetCurrentRanking(AnalysisRef Analysis);

/// <param name="Ranking">Null until a segment has finished.</param>
/// <param name="IsFinal">It is that of the stored findings.</param>
public sealed record CurrentRanking(Ranking? Ranking, bool IsFinal);

/// <summary>An event that reviewers accepted, or marked by hand.</summary>
public sealed record ConfirmedEvent(
    int Recording,
    double OnsetSeconds,
    string Channel,
    EventType Type,
    bool OnSpike = false
);

/// <summary>
/// Asks SozStatistics for rates, areas and a ranking from these events alone, over the interictal time analysed.
/// They appear under the detector name <see cref="Detector"/>. Events outside that time, or on a bad channel, don't
/// count.
/// </summary>
public sealed record RankConfirmedEvents(AnalysisRef Analysis, IReadOnlyList<ConfirmedEvent> Events)
{
    public const string Detector = "reviewed";
}

/// <param name="Ranking">Null until a segment has finished.</param>
public sealed record ConfirmedRanking(Ranking? Ranking);
