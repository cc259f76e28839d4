using SozMap.Contracts.Analyses;

namespace SozMap.Contracts.Anatomy;

/// <summary>The request and its images are stored. For Localization.</summary>
public sealed record LocalizationSubmitted(AnalysisRef Analysis);

/// <summary>The implantation, its pictures and its volumes are stored. For Reporting, which ends with <see cref="Messages.ReportWritten"/>.</summary>
public sealed record ContactsLocalized(AnalysisRef Analysis);
