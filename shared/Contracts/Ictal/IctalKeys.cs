using SozMap.Contracts.Analyses;

namespace SozMap.Contracts.Ictal;

/// <summary>Where Ictal's work lies. It belongs to the analysis, because it depends on all the marks in its recordings.</summary>
public static class IctalKeys
{
    /// <summary>A <see cref="SeizureResult"/>, or a stimulation segment's responses. Stored last: the segment is done.</summary>
    public static string Result(Analysis analysis, Segment segment) =>
        $"{Keys.Of(analysis.Ref)}episodes/{segment.Name}/result";

    /// <summary>What the report draws of the segment.</summary>
    public static string Figures(Analysis analysis, Segment segment) =>
        $"{Keys.Of(analysis.Ref)}episodes/{segment.Name}/figures";
}
