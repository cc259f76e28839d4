using System.Buffers.Binary;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using static SozMap.Formats.Mef.MefLayout;

namespace SozMap.Formats.Mef;

/// <summary>A segment's .tmet file, decrypted as far as the password goes.</summary>
internal sealed class MefMetadata
{
    private const int DaySeconds = 86_400;
    private readonly byte[] bytes;

    public MefMetadata(Draft draft, string path)
    {
        using var file = new BinaryFile(draft.Uses(path));
        bytes = file.Bytes(0, Metadata.Bytes);
        if (!bytes.AsSpan(Header.FileType).StartsWith("tmet"u8) || bytes[Header.MajorVersion] != 3)
            throw new InvalidDataException("a .tmet file in it is not of version 3");
        Keys = new(bytes, draft.Options.MefPassword);
        if (!Keys.TryOpen((sbyte)bytes[Metadata.SignalLevel], bytes.AsSpan(Metadata.SignalPart..Metadata.SubjectPart)))
            throw new InputException(
                draft.Options.MefPassword is null
                    ? $"{draft.Path} is encrypted. Put its password in the environment variable "
                        + $"{ReadOptions.MefPasswordVariable}, and run sozmap analyze or sozmap submit."
                    : $"The password in {ReadOptions.MefPasswordVariable} does not open {draft.Path}. Check it."
            );
        ShowsSubject = Keys.TryOpen((sbyte)bytes[Metadata.SubjectLevel], bytes.AsSpan(Metadata.SubjectPart));
        if (!ShowsSubject)
            bytes.AsSpan(Metadata.SubjectPart).Clear();
    }

    public MefKeys Keys { get; }

    /// <summary>The subject's part also holds the date.</summary>
    public bool ShowsSubject { get; }

    public double RateHz => Draft.Rate(Real(Metadata.RateHz));

    public double UnitsPerCount => Real(Metadata.UnitsPerCount);

    public string Unit => Field(Metadata.Unit);

    public double? MainsHz => Real(Metadata.MainsHz) is (50 or 60) and var hertz ? hertz : null;

    /// <summary>How far the local clock was ahead of UTC; 0 if that is not stated.</summary>
    public int UtcOffsetSeconds =>
        BitConverter.ToInt32(bytes, Metadata.UtcOffsetSeconds) is >= -DaySeconds and <= DaySeconds and var seconds
            ? seconds
            : 0;

    public PatientFields Patient =>
        new()
        {
            Name = $"{Field(Metadata.LastName)} {Field(Metadata.FirstName)}".Trim(),
            Id = Field(Metadata.SubjectId),
        };

    public Input Describe(string folderName)
    {
        var name = Text.Field(bytes.AsSpan(Header.ChannelName, Header.NameBytes));
        var input = new Input(name is "" ? folderName : name, RateHz, SampleFormat.Floating, Unit);
        return double.IsNormal(UnitsPerCount)
            ? input with
            {
                Gain = UnitsPerCount,
            }
            : input with
            {
                BadReason = "no range in the header",
            };
    }

    /// <summary>Microseconds since 1970. A negative time has had an offset taken off, which hides the date.</summary>
    public double Microseconds(long stored)
    {
        var offset = BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(Metadata.TimeOffset));
        return stored > 0 ? stored : (offset == long.MinValue ? 0 : offset) - (double)stored;
    }

    private double Real(int offset) => BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(offset));

    private string Field(int offset) => Text.Field(bytes.AsSpan(offset, Metadata.TextBytes));
}
