namespace SozMap.Formats.Edf;

internal readonly record struct EdfField(int Offset, int Bytes);

/// <summary>The header's text fields (Kemp et al. 1992; Kemp and Olivan 2003).</summary>
internal static class EdfLayout
{
    /// <summary>The fixed part is this long, and each signal adds as much.</summary>
    public const int PartBytes = 256;

    public static class Head
    {
        /// <summary>The last two letters of "EDF+C" or "EDF+D".</summary>
        public const int Plus = 195;

        public const int Continuity = 196;

        public static EdfField Patient => new(8, 80);
        public static EdfField Recording => new(88, 80);
        public static EdfField Date => new(168, 8);
        public static EdfField Time => new(176, 8);
        public static EdfField HeaderBytes => new(184, 8);
        public static EdfField Records => new(236, 8);
        public static EdfField RecordSeconds => new(244, 8);
        public static EdfField Signals => new(252, 4);
    }

    /// <summary>Each field is listed for all signals before the next, so its offset is times their number.</summary>
    public static class Column
    {
        public static EdfField Label => new(0, 16);
        public static EdfField Unit => new(96, 8);
        public static EdfField PhysicalMin => new(104, 8);
        public static EdfField PhysicalMax => new(112, 8);
        public static EdfField DigitalMin => new(120, 8);
        public static EdfField DigitalMax => new(128, 8);
        public static EdfField Samples => new(216, 8);
    }
}
