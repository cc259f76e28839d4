using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Ictal;
using SozMap.Pipeline;
using SozMap.Reporting.Parts.Episodes;
using SozMap.Storage;

namespace SozMap.Reporting.Parts.Changes;

/// <param name="Seizure">As the timeline has it.</param>
/// <param name="Recording">The one in which it starts.</param>
/// <param name="Leaders">Its leading channels, the strongest first; none when it has no indices.</param>
internal sealed record ReportedSeizure(Seizure Seizure, RecordingEntry Recording, IReadOnlyList<string> Leaders);

/// <summary>What two reports on a case are compared by.</summary>
internal sealed record ReportState(Analysis Analysis, Ranking Ranking, IReadOnlyList<ReportedSeizure> Seizures)
{
    public static async Task<ReportState> OfAsync(ReportContext context, CancellationToken cancellation) =>
        new(
            context.Analysis,
            context.Ranking,
            await SeizuresAsync(context.Store, context.Analysis, context.Manifest, context.Timeline, cancellation)
        );

    /// <summary>Of a finished analysis.</summary>
    public static async Task<ReportState> ReadAsync(
        IArtefactStore store,
        AnalysisRef reference,
        CancellationToken cancellation
    )
    {
        var analysis = await new AnalysisCache(store).GetAsync(reference, cancellation);
        var findings = await store.GetJsonAsync<AnalysisFindings>(AnalysisFindings.Key(reference), cancellation);
        var manifest = await store.GetJsonAsync<Manifest>(Keys.Manifest(reference), cancellation);
        var timeline = await store.GetTimelineAsync(analysis, cancellation);
        return new(analysis, findings.Ranking, await SeizuresAsync(store, analysis, manifest, timeline, cancellation));
    }

    /// <summary>A file that was streamed and then sent whole has two ids, and the same hashes.</summary>
    public static bool AreSame(RecordingEntry one, RecordingEntry other) =>
        one.Id == other.Id || (one.Files.Count > 0 && one.Files.SequenceEqual(other.Files));

    private static async Task<List<ReportedSeizure>> SeizuresAsync(
        IArtefactStore store,
        Analysis analysis,
        Manifest manifest,
        StayTimeline timeline,
        CancellationToken cancellation
    )
    {
        var leaders = new Dictionary<int, List<string>>();
        foreach (var segment in manifest.Segments.Where(segment => segment.Purpose == SegmentPurpose.Seizure))
        {
            var result = await store.GetSeizureResultAsync(analysis, segment, cancellation);
            leaders[segment.Episode] = SeizureAgreement.Leaders(result);
        }
        return
        [
            .. from seizure in timeline.Seizures
            select new ReportedSeizure(
                seizure,
                analysis.Recording(seizure.Recording),
                leaders.GetValueOrDefault(seizure.Number) ?? []
            ),
        ];
    }
}
