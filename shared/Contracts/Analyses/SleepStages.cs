namespace SozMap.Contracts.Analyses;

/// <summary>The labels of sleep stages in a timeline, and the names by which a user chooses them.</summary>
public static class SleepStages
{
    public const string Wake = "W";
    public const string N1 = "N1";
    public const string N2 = "N2";
    public const string N3 = "N3";
    public const string Rem = "REM";

    /// <summary>N2 and N3 together.</summary>
    public const string Nrem = "NREM";

    public static IReadOnlyList<string> All { get; } = [Wake, Rem, N1, N2, N3];

    public static IReadOnlyList<string> Choices { get; } = [.. All, Nrem, "wake", "awake", "sleep", "SWS", "R"];

    /// <summary>Whether a state of this label is meant by what a user typed.</summary>
    public static bool IsMeant(string? label, string typed) =>
        typed.ToUpperInvariant() switch
        {
            Nrem => label is N2 or N3,
            "SLEEP" => label is N1 or N2 or N3 or Rem,
            "WAKE" or "AWAKE" => label is Wake,
            "SWS" => label is N3,
            "R" => label is Rem,
            _ => typed.Equals(label, StringComparison.OrdinalIgnoreCase),
        };
}
