using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;

namespace SozMap.Cases;

/// <summary>What a site or a browser asks to have analysed. Nothing in it is checked yet.</summary>
/// <param name="Site">Comes from the caller's credentials, never from what it sent.</param>
/// <param name="Patient">A pseudonym.</param>
/// <param name="Settings">In full.</param>
/// <param name="Recordings">In order of their start.</param>
/// <param name="Warnings">What the readers said about the files.</param>
/// <param name="Simulated">Whether the report must say that the patient is simulated.</param>
public sealed record AnalysisRequest(
    string Site,
    string Patient,
    AnalysisSettings Settings,
    IReadOnlyList<RecordingEntry> Recordings,
    IReadOnlyList<string> Warnings,
    bool Simulated = false
)
{
    /// <summary>The user's name; null for a site.</summary>
    public string? By { get; init; }
}
