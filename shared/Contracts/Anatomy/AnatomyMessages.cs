using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;

namespace SozMap.Contracts.Anatomy;

/// <summary>The request and its images are stored.</summary>
[Work("localization")]
public sealed record LocalizationSubmitted(AnalysisRef Analysis);

/// <summary>The implantation, its pictures and its volumes are stored.</summary>
[Work("reporting")]
public sealed record ContactsLocalized(AnalysisRef Analysis);
