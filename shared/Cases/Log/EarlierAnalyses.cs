using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Storage;

namespace SozMap.Cases;

/// <summary>
/// Makes a case's first entry from analyses that no log names: those of older stores and of result folders.
/// </summary>
internal sealed class EarlierAnalyses(AnalysisCache analyses, Catalog catalog)
{
    private readonly RecentValues<(AnalysisRef Analysis, DateTimeOffset At), Submission> recent = new(16_384);

    /// <summary>
    /// The newest analysis is the current report if it has every recording. Nothing is computed again.
    /// </summary>
    public async Task<CaseEntry> AsEntryAsync(CaseRef patient, CancellationToken cancellation)
    {
        var found = new List<Submission>();
        foreach (var reference in await catalog.AnalysesAsync(patient.Site, patient.Patient, cancellation))
        {
            if (await SubmissionAsync(reference, cancellation) is { } submission)
                found.Add(submission);
        }
        List<Submission> inOrder = [.. found.OrderBy(submission => submission.At)];
        var entry = new CaseEntry(inOrder.LastOrDefault()?.At ?? DateTimeOffset.UtcNow) { Submissions = inOrder };
        var made = new PatientCase(patient).After(entry);
        return made.Submissions is [.., { IsWhole: true, Submission: var whole }]
            ? entry with
            {
                Report = new(whole.Id, made.Revision, whole.At),
            }
            : entry;
    }

    private async Task<Submission?> SubmissionAsync(AnalysisRef reference, CancellationToken cancellation)
    {
        if (!await catalog.HasCompleteRecordingsAsync(reference, cancellation))
            return null;
        var at = await catalog.SubmittedAtAsync(reference, cancellation) ?? DateTimeOffset.UnixEpoch;
        if (recent.Find((reference, at)) is { } known)
            return known;
        var analysis = await analyses.GetAsync(reference, cancellation);
        List<RecordingOutline> outlines = [.. analysis.Recordings.Select(RecordingOutline.Of)];
        return recent.Set((reference, at), new(reference.Id, at, true, Json.Digest(analysis.Settings), outlines));
    }
}
