namespace SozMap.Reporting.Parts;

/// <summary>
/// Adds one subject to an analysis's results. Each of <see cref="AllParts"/> is made afresh for a report, and runs
/// beside the others. With nothing to say, it adds nothing.
/// </summary>
internal interface IReportPart
{
    Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation);
}
