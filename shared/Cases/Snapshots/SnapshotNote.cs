using SozMap.Contracts.Analyses;

namespace SozMap.Cases;

/// <summary>Says which state of a case an analysis reports on. It is stored before the analysis starts.</summary>
/// <param name="Revision">The case's <see cref="PatientCase.Revision"/>; 0 in a result folder.</param>
/// <param name="Previous">The id of the finished report before it; null for the first.</param>
public sealed record SnapshotNote(int Revision, string? Previous)
{
    /// <summary>The result file that says what changed since the previous report, a sentence to a line.</summary>
    public const string ChangesFile = "changes.txt";

    public static string Key(AnalysisRef analysis) => Keys.Of(analysis) + "snapshot";
}
