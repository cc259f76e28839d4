using SozMap.Reporting.Figures;

namespace SozMap.Reporting.Parts.Cohorts;

/// <summary>A table whose columns from <paramref name="TextColumns"/> on hold numbers.</summary>
public sealed record CohortTable(
    string? Heading,
    int TextColumns,
    IReadOnlyList<string> Columns,
    IReadOnlyList<IReadOnlyList<string>> Rows,
    string Note
);

public sealed record CohortFigure(Svg Svg, string Caption);

/// <summary>Every section of the cohort report is figures, then tables.</summary>
public sealed record CohortSection(IReadOnlyList<CohortFigure> Figures, IReadOnlyList<CohortTable> Tables);
