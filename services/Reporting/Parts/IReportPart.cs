namespace SozMap.Reporting.Parts;

/// <summary>
/// Adds one subject to an analysis's results. Every class of this assembly that implements it is found, made afresh for
/// each report (its constructor may ask for services) and run beside the others. With nothing to say, it adds nothing.
/// </summary>
internal interface IReportPart
{
    Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation);
}
