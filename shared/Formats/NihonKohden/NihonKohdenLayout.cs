namespace SozMap.Formats.NihonKohden;

/// <summary>
/// Byte offsets, little-endian. The vendor publishes none: they are those of the readers in MNE-Python and Brainstorm,
/// of PDL-EEG's notes for pauses in EEG-1200A files, and of MNE-Python's issue tracker for the comment file.
/// </summary>
internal static class NihonKohdenLayout
{
    public const int SignatureBytes = 16;

    /// <summary>
    /// The .EEG and .LOG files both begin with a count of tables, then a slot with each one's address.
    /// </summary>
    public const int TableCount = 145;

    public const int FirstSlot = 146;
    public const int SlotBytes = 20;
    public const int FirstDataBlock = 6142;

    /// <summary>Each input's entry begins with its code.</summary>
    public const int InputBytes = 10;

    public static ReadOnlySpan<byte> BlockMark => "\u0001TIME"u8;

    /// <summary>A table of the .EEG file, whose slots hold the addresses of data blocks.</summary>
    public static class Control
    {
        public const int Count = 17;
        public const int FirstSlot = 18;
    }

    /// <summary>A data block of the EEG-1100 layout.</summary>
    public static class Block
    {
        /// <summary>yyMMddHHmmss, two decimal digits to a byte.</summary>
        public const int Clock = 20;

        public const int ClockBytes = 6;
        public const int RateHz = 26;
        public const int RateMask = 0x3FFF;
        public const int Tenths = 28;
        public const int Inputs = 38;
        public const int FirstInput = 39;
    }

    /// <summary>
    /// A data block of the EEG-1200A layout. Three pointers lead to the first, and each pause starts another.
    /// </summary>
    public static class Extended
    {
        public const int FirstPointer = 1006;
        public const int SecondPointer = 18;
        public const int ThirdPointer = 20;
        public const int Version = 18;
        public const int Clock = 20;
        public const int ClockBytes = 14;
        public const int RateHz = 40;
        public const int Inputs = 68;
        public const int FirstInput = 72;
    }

    /// <summary>The .PNT file.</summary>
    public static class Patient
    {
        public const int Start = 64;
        public const int StartBytes = 14;
        public const int Id = 1540;
        public const int IdBytes = 10;
        public const int Name = 1582;
        public const int NameBytes = 20;
        public const int Birth = 1632;
        public const int BirthBytes = 10;
    }

    /// <summary>
    /// A table of the .LOG file. A twin holds each entry's fraction of a second and the rest of its text.
    /// </summary>
    public static class Log
    {
        public const int LeastBytes = 1024;
        public const int SlotsToTwin = 22;
        public const int Count = 18;
        public const int FirstEntry = 20;
        public const int EntryBytes = 45;
        public const int TextBytes = 20;

        /// <summary>HHmmss of recorded time.</summary>
        public const int Elapsed = 20;

        public const int ElapsedBytes = 6;

        /// <summary>yyMMddHHmmss.</summary>
        public const int Clock = 27;

        public const int ClockBytes = 12;
        public const int TwinFraction = 24;
        public const int FractionBytes = 6;
    }

    /// <summary>An entry of the .CMT file. It begins with yyyyMMddHHmmss and a fraction of a second.</summary>
    public static class Comment
    {
        public const int Bytes = 560;
        public const int ClockBytes = 14;
        public const int Text = 44;
        public const int TextBytes = 384;
    }
}
