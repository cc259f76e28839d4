namespace SozMap.Formats.Mef;

/// <summary>
/// Byte offsets of the Multiscale Electrophysiology Format 3.0, from meflib and mef3io's description. Little-endian.
/// </summary>
internal static class MefLayout
{
    /// <summary>Every file begins with it.</summary>
    public static class Header
    {
        public const int Bytes = 1024;
        public const int FileType = 8;
        public const int MajorVersion = 13;
        public const int ChannelName = 52;
        public const int NameBytes = 256;
        public const int FirstKeyCheck = 868;
        public const int SecondKeyCheck = 884;
    }

    /// <summary>
    /// A segment's .tmet file. The signal's part and the subject's part each have a level of encryption.
    /// </summary>
    public static class Metadata
    {
        public const int Bytes = 16_384;
        public const int SignalLevel = 1024;
        public const int SubjectLevel = 1025;
        public const int SignalPart = 2560;
        public const int RateHz = 8720;
        public const int MainsHz = 8752;
        public const int UnitsPerCount = 8760;
        public const int Unit = 8768;
        public const int SubjectPart = 13_312;
        public const int TimeOffset = 13_312;
        public const int UtcOffsetSeconds = 13_336;
        public const int FirstName = 13_340;
        public const int LastName = 13_468;
        public const int SubjectId = 13_596;
        public const int TextBytes = 128;
    }

    /// <summary>An entry of the .tidx file. It begins with its block's offset in the .tdat file.</summary>
    public static class Entry
    {
        public const int Bytes = 56;
        public const int Time = 8;
        public const int Samples = 24;
        public const int BlockBytes = 28;
        public const int Flags = 44;
    }

    /// <summary>A block of the .tdat file. It begins with the checksum of all that follows.</summary>
    public static class Block
    {
        public const int Flags = 4;
        public const int Slope = 16;
        public const int Intercept = 20;
        public const int Scale = 24;
        public const int Symbols = 28;
        public const int Samples = 32;
        public const int Counts = 48;
        public const int Code = 304;

        public const int AfterGapFlag = 1;
        public const int EncryptedFlags = 2 | 4;
    }

    /// <summary>A record of an .rdat file. It begins with its checksum.</summary>
    public static class Note
    {
        public const int Type = 4;
        public const int Level = 11;
        public const int BodyBytes = 12;
        public const int Time = 16;
        public const int Body = 24;
    }
}
