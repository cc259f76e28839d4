using SozMap.Contracts;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Edf;

/// <summary>One signal of a data record. A limit that is no number is NaN.</summary>
internal sealed record EdfSignal(
    string Label,
    string Unit,
    double PhysicalMin,
    double PhysicalMax,
    double DigitalMin,
    double DigitalMax,
    int Samples,
    int ByteOffset
)
{
    public bool IsAnnotations => Label.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";
}

/// <summary>The header of EDF, EDF+, BDF and BDF+, read tolerantly (Kemp 1992; Kemp and Olivan 2003).</summary>
internal sealed class EdfHeader
{
    private const int LargestRecordBytes = 1 << 30;
    private readonly byte[] head;

    public EdfHeader(BinaryFile file)
    {
        head = file.Bytes(0, 256);
        var count = Text.Number(Field(252, 4))
            ?? throw new InvalidDataException("its header gives no number of signals");
        if (count is < 1 or > Limits.Channels + 64)
            throw new InvalidDataException(
                $"its header claims {count} signals, and SozMap reads 1 to {Limits.Channels}"
            );
        var signals = new EdfSignal[(int)count];
        var table = file.Bytes(256, 256 * signals.Length);
        for (var index = 0; index < signals.Length; index++)
        {
            string Cell(int column, int width) =>
                Text.Field(table.AsSpan((column * signals.Length) + (index * width), width));
            double Limit(int column) => Text.Number(Cell(column, 8)) ?? double.NaN;
            var samples = Limit(216);
            if (!(samples >= 0) || samples % 1 != 0 || RecordBytes + (samples * SampleBytes) > LargestRecordBytes)
                throw new InvalidDataException(
                    $"its header gives signal {index + 1} an impossible number of samples in a record"
                );
            signals[index] = new(
                Cell(0, 16),
                Cell(96, 8),
                Limit(104),
                Limit(112),
                Limit(120),
                Limit(128),
                (int)samples,
                RecordBytes
            );
            RecordBytes += (int)samples * SampleBytes;
        }
        Signals = signals;
        RecordSeconds = Text.Number(Field(244, 8)) is >= 0 and var seconds
            ? seconds
            : throw new InvalidDataException("its header gives no duration of a record");
        if (RecordBytes == 0)
            throw new InvalidDataException("it holds no samples");

        // Where the two sizes disagree, only the file's length can say which is right.
        DataOffset = 256L * (signals.Length + 1);
        if (
            Text.Number(Field(184, 8)) is { } stated
            && stated > DataOffset
            && stated < file.Length
            && (file.Length - DataOffset) % RecordBytes != 0
        )
        {
            DataOffset =
                (file.Length - stated) % RecordBytes == 0
                    ? (long)stated
                    : throw new InvalidDataException(
                        $"its header claims {stated} bytes, which does not fit its {signals.Length} signals"
                    );
        }
    }

    public IReadOnlyList<EdfSignal> Signals { get; }

    public int RecordBytes { get; }

    public double RecordSeconds { get; }

    public long DataOffset { get; }

    public int SampleBytes => head[0] == 255 ? 3 : 2;

    /// <summary>Null while a recorder is still writing.</summary>
    public long? StatedRecords => Text.Number(Field(236, 8)) is > 0 and < 1e9 and var count ? (long)count : null;

    public bool IsPlus => head[195] == '+';

    public bool IsDiscontinuous => IsPlus && head[196] == 'D';

    public string Format => (SampleBytes == 3 ? "BDF" : "EDF") + (IsPlus ? "+" : "");

    public static bool Begins(byte[] head) =>
        head is [255, ..]
            ? head.AsSpan(1).StartsWith("BIOSEMI"u8)
            : head is [(byte)'0', _, _, _, _, _, _, _, ..] && !head.AsSpan(1, 7).ContainsAnyExcept((byte)' ', (byte)0);

    /// <summary>True for a hypnogram or a file of exported events.</summary>
    public static bool HoldsOnlyAnnotations(byte[] head) =>
        Begins(head)
        && head.Length >= 512
        && Text.Field(head.AsSpan(252, 4)) == "1"
        && head.AsSpan(257).StartsWith("DF Annotations"u8);

    public PatientFields Patient() =>
        Field(8, 80).Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var id, ("M" or "F" or "X") and var sex, var birth, .. var name] => new()
            {
                Id = id == "X" ? "" : id,
                Sex = sex == "X" ? "" : sex,
                Birth = Text.Date(birth, "dd-MMM-yyyy"),
                Name = name is ["X"] ? "" : string.Join(' ', name).Replace('_', ' '),
            },
            _ => new() { Name = Field(8, 80) },
        };

    /// <summary>To the second. Null for the date and time that stand for "unknown".</summary>
    public DateTime? Start()
    {
        if (Parts(176) is not [< 24 and var hour, < 60 and var minute, < 61 and var second])
            return null;
        var unknown = Draft.UnknownDay;
        var date = Field(88, 80).Split(' ') is ["Startdate", var full, ..] ? Text.Date(full, "dd-MMM-yyyy") : null;
        if (date is null && Parts(168) is [var day, var month, < 100 and var year])
            date = Text.Date(
                FormattableString.Invariant($"{year + (year >= 85 ? 1900 : 2000)}-{month}-{day}"),
                "yyyy-M-d"
            );
        var start = (date ?? unknown) + new TimeSpan(hour, minute, second);
        return start == unknown ? null : start;

        int[] Parts(int offset) =>
            [
                .. Field(offset, 8)
                    .Split(['.', ':', '/', '-', ' '], StringSplitOptions.RemoveEmptyEntries)
                    .Select(part => int.TryParse(part, out var value) ? value : 999),
            ];
    }

    private string Field(int offset, int width) => Text.Field(head.AsSpan(offset, width));
}
