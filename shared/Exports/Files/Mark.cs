namespace SozMap.Exports;

/// <summary>A row of `events.tsv`, as other programs' marker files need it.</summary>
public sealed record Mark(
    double OnsetSeconds,
    double DurationSeconds,
    string Channel,
    string Type,
    string Detector,
    double? FrequencyHz
)
{
    /// <summary>As 0xRRGGBB, from the Okabe-Ito palette.</summary>
    internal int Colour =>
        Type switch
        {
            "ripple" => 0x0072B2,
            "fast_ripple" => 0xD55E00,
            "spike" => 0x009E73,
            _ => 0x999999,
        };
}
