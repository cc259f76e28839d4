using SozMap.Contracts.Analyses;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Recordings;
using SozMap.Signal;
using SozMap.Storage;

namespace SozMap.Reporting.Parts;

/// <summary>All that a report is made from. Heavy computing goes on the workers.</summary>
internal sealed record ReportContext(
    Analysis Analysis, Manifest Manifest, AnalysisFindings Findings, IArtefactStore Store, IRecordingSource Recordings, Workers Workers)
{
    public Ranking Ranking => Findings.Ranking;

    public Task<IRecording> OpenAsync(int recording, CancellationToken cancellation) => Recordings.OpenAsync(Analysis, recording, cancellation);
}
