using SozMap.Cases;
using SozMap.Reporting.Web.Inbox;

namespace SozMap.Reporting.Web.Patients;

/// <summary>A patient's line of the inbox.</summary>
/// <param name="Patient">The pseudonym.</param>
/// <param name="Recordings">Those that count.</param>
/// <param name="Seconds">Of them together.</param>
/// <param name="ChangedAt">Null before the first recording.</param>
/// <param name="Current">The newest finished report on the whole case.</param>
/// <param name="Changes">What it says has changed since the one before it.</param>
/// <param name="Next">The report that will replace it, while that runs or after it has failed.</param>
/// <param name="IsBehind">The case has changed, and no report on that has started yet.</param>
/// <param name="NeedsUpdate">It is from an older store, and gets its report only when somebody asks.</param>
/// <param name="Feeds">Live feeds, which join the case when they end.</param>
internal sealed record CaseSummary(
    string Patient,
    int Recordings,
    double Seconds,
    DateTimeOffset? ChangedAt,
    AnalysisSummary? Current,
    IReadOnlyList<string> Changes,
    AnalysisSummary? Next,
    bool IsBehind,
    bool NeedsUpdate,
    IReadOnlyList<AnalysisSummary> Feeds
);

internal sealed record WithdrawalView(DateTimeOffset At, string? By, string Reason);

/// <param name="Id">Names it in the case's routes.</param>
/// <param name="Number">In order of start, as the next report will have it; null once withdrawn.</param>
/// <param name="ClockSeconds">Its start, from the midnight before the first recording.</param>
/// <param name="Seconds">Gaps included.</param>
/// <param name="Channels">Of every kind.</param>
/// <param name="ReceivedAt">Of the version that counts.</param>
/// <param name="Withdrawn">Null while it counts.</param>
internal sealed record CaseRecordingView(
    string Id,
    int? Number,
    double? ClockSeconds,
    double Seconds,
    int Channels,
    DateTimeOffset ReceivedAt,
    WithdrawalView? Withdrawn
);

internal enum SeizureStanding
{
    /// <summary>By an annotation or a setting.</summary>
    Marked,

    /// <summary>A candidate that nobody has decided on.</summary>
    Detected,
    Confirmed,
    Rejected,
}

internal sealed record MarkStep(DateTimeOffset At, string? By, MarkAction Action, double Onset, double? End);

/// <param name="Id">Stays when it is moved.</param>
/// <param name="Recording">The id of the recording in which it starts.</param>
/// <param name="Onset">In seconds of that recording.</param>
/// <param name="End">Null when no end is marked.</param>
/// <param name="Standing">Whether it counts, and on whose word.</param>
/// <param name="History">The clinicians' decisions, the oldest first.</param>
internal sealed record CaseSeizureView(
    string Id,
    string Recording,
    double Onset,
    double? End,
    SeizureStanding Standing,
    IReadOnlyList<MarkStep> History
);

/// <param name="Summary">As in the inbox.</param>
/// <param name="Recordings">In order of start, and then the withdrawn ones.</param>
/// <param name="Seizures">In order of time.</param>
/// <param name="Reports">On the whole case as it stood, the newest first.</param>
/// <param name="Others">Analyses of parts of it, and localizations, the newest first.</param>
/// <param name="Numbers">Each recording's number in the current report, by its id.</param>
internal sealed record CaseDetail(
    CaseSummary Summary,
    IReadOnlyList<CaseRecordingView> Recordings,
    IReadOnlyList<CaseSeizureView> Seizures,
    IReadOnlyList<AnalysisSummary> Reports,
    IReadOnlyList<AnalysisSummary> Others,
    IReadOnlyDictionary<string, int> Numbers
);
