namespace SozMap.Formats.Micromed;

/// <summary>
/// Byte offsets of header type 4, as the readers of Neo, Wonambi and FieldTrip agree on them. Little-endian.
/// </summary>
internal static class TrcLayout
{
    public const int Surname = 64;
    public const int SurnameBytes = 22;
    public const int FirstName = 86;
    public const int FirstNameBytes = 20;

    /// <summary>Month, day and year less 1900, a byte each.</summary>
    public const int Birth = 106;

    /// <summary>Day, month, year less 1900, hour, minute and second, a byte each.</summary>
    public const int Start = 128;

    public const int DataOffset = 138;
    public const int Channels = 142;
    public const int BaseRateHz = 146;
    public const int SampleBytes = 148;
    public const int Compression = 150;
    public const int HeaderType = 175;

    /// <summary>The header's tables, each described by a name, an offset and a length.</summary>
    public static class Zone
    {
        public const int First = 176;
        public const int Bytes = 16;
        public const int Offset = 8;
        public const int Length = 12;

        public const int Order = 0;
        public const int Inputs = 1;
        public const int Notes = 2;
        public const int Cuts = 4;
        public const int EventsA = 12;
        public const int EventsB = 13;
        public const int Triggers = 14;
    }

    /// <summary>An entry of the zone LABCOD.</summary>
    public static class Input
    {
        public const int Bytes = 128;
        public const int PositiveLabel = 2;
        public const int NegativeLabel = 8;
        public const int LabelBytes = 6;
        public const int LogicalMinimum = 14;
        public const int LogicalMaximum = 18;
        public const int LogicalGround = 22;
        public const int PhysicalMinimum = 26;
        public const int PhysicalMaximum = 30;
        public const int Unit = 34;
        public const int RateMultiplier = 44;
    }

    /// <summary>An entry of the zone TRONCA, in samples.</summary>
    public static class Cut
    {
        public const int Bytes = 8;
        public const int InStudy = 0;
        public const int InFile = 4;
    }

    /// <summary>Notes, triggers and events all begin with their sample.</summary>
    public static class Mark
    {
        public const int NoteBytes = 44;
        public const int NoteText = 4;
        public const int NoteTextBytes = 40;
        public const int TriggerBytes = 6;
        public const int TriggerCode = 4;
        public const int EventBytes = 8;
        public const int EventEnd = 4;
        public const int EventNameBytes = 64;
    }
}
