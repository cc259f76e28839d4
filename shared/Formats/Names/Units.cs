namespace SozMap.Formats;

/// <summary>Voltages become microvolts and magnetic fields femtotesla; other units stay as the file has them.</summary>
internal static class Units
{
    public const string Microvolts = "uV";

    /// <summary>
    /// Anonymisers and converters put a dot or another sign for a character outside ASCII, and of the prefixes only
    /// micro is one.
    /// </summary>
    public static bool LostItsPrefix(string unit) =>
        unit.Trim() is [.. { Length: 1 or 2 } prefix, 'V' or 'v'] and not "?V"
        && prefix.All(character => char.IsAscii(character) && !char.IsLetterOrDigit(character));

    public static (string Unit, double Factor) Standard(string unit)
    {
        var text = unit.Trim().Replace(" ", "", StringComparison.Ordinal);
        return text.ToUpperInvariant() switch
        {
            "V" or "VOLT" or "VOLTS" => (Microvolts, 1e6),
            "MV" or "MILLIV" or "MILLIVOLT" or "MILLIVOLTS" => (Microvolts, 1e3),
            "NV" or "NANOVOLT" or "NANOVOLTS" => (Microvolts, 1e-3),
            "UV"
            or "MUV"
            or "MCV"
            or "?V"
            or "UVOLT"
            or "UVOLTS"
            or "MICROV"
            or "MICROVOL"
            or "MICROVOLT"
            or "MICROVOLTS"
            or "МКВ" => (Microvolts, 1),
            "МВ" => (Microvolts, 1e3),

            // The micro sign has a different code in every code page, and no other prefix lies outside ASCII.
            [_, .., 'V'] when text[..^1].All(character => !char.IsAscii(character)) => (Microvolts, 1),
            _ when LostItsPrefix(text) => (Microvolts, 1),
            "T" => ("fT", 1e15),
            "PT" => ("fT", 1e3),
            "FT" => ("fT", 1),
            "T/M" => ("fT/cm", 1e13),
            "FT/CM" => ("fT/cm", 1),
            "AM" or "A*M" or "A·M" => ("nAm", 1e9),
            "NAM" => ("nAm", 1),
            "N/A" => ("", 1),
            _ => (text, 1),
        };
    }
}
