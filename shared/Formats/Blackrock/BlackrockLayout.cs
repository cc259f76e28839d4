namespace SozMap.Formats.Blackrock;

/// <summary>
/// Byte offsets of file specifications 2.2 to 3.0, as the readers of MNE-Python and Neo have them. Little-endian.
/// </summary>
internal static class BlackrockLayout
{
    /// <summary>A period counts samples at this rate, whatever the clock's own.</summary>
    public const double BaseRateHz = 30_000;

    /// <summary>From 3.0 on, a time has eight bytes.</summary>
    public const int MajorVersion = 8;

    public static class Nsx
    {
        public const int HeaderBytes = 10;
        public const int Period = 286;
        public const int TicksPerSecond = 290;

        /// <summary>Year, month, weekday, day, hour, minute, second and millisecond, two bytes each.</summary>
        public const int Start = 294;

        public const int Channels = 310;
        public const int FirstChannel = 314;
    }

    public static class Channel
    {
        public const int Bytes = 66;
        public const int Label = 4;
        public const int DigitalMinimum = 22;
        public const int DigitalMaximum = 24;
        public const int AnalogueMinimum = 26;
        public const int AnalogueMaximum = 28;
        public const int Unit = 30;
        public const int TextBytes = 16;
    }

    public static class Nev
    {
        public const int HeaderBytes = 12;
        public const int PacketBytes = 16;
        public const int TicksPerSecond = 20;
        public const int CommentId = 0xFFFF;

        // These two count from the end of a packet's time, where its id lies.
        public const int CharacterSet = 2;
        public const int CommentText = 8;
    }
}
