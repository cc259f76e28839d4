namespace SozMap.Contracts.Findings;

/// <summary>A marker's value for each channel, in the order of the channels; null where it was not measured.</summary>
public sealed record StateMarker(string Name, IReadOnlyList<double?> Values);

/// <summary>The interictal findings in one state of the brain.</summary>
/// <param name="State">W, NREM for N2 and N3, N1 or REM.</param>
/// <param name="Minutes">Of interictal time.</param>
/// <param name="Area">What the headline's rule draws from this state's score alone.</param>
/// <param name="Markers">The score, then each rate and each marker.</param>
public sealed record StateFindings(
    string State,
    double Minutes,
    IReadOnlyList<string> Area,
    IReadOnlyList<StateMarker> Markers
);
