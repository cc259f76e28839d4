using SozMap.Contracts;
using SozMap.Formats.Reading;
using static SozMap.Formats.Edf.EdfLayout;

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
        head = file.Bytes(0, PartBytes);
        var count = Text.Number(Field(Head.Signals))
            ?? throw new InvalidDataException("its header gives no number of signals");
        if (count is < 1 or > Limits.Channels + 64)
            throw new InvalidDataException(
                $"its header claims {count} signals, and SozMap reads 1 to {Limits.Channels}"
            );
        var signals = new EdfSignal[(int)count];
        var table = file.Bytes(PartBytes, PartBytes * signals.Length);
        for (var index = 0; index < signals.Length; index++)
        {
            string Cell(EdfField column) =>
                Text.Field(table.AsSpan((column.Offset * signals.Length) + (index * column.Bytes), column.Bytes));
            double Limit(EdfField column) => Text.Number(Cell(column)) ?? double.NaN;
            var samples = Limit(Column.Samples);
            if (!(samples >= 0) || samples % 1 != 0 || RecordBytes + (samples * SampleBytes) > LargestRecordBytes)
                throw new InvalidDataException(
                    $"its header gives signal {index + 1} an impossible number of samples in a record"
                );
            signals[index] = new(
                Cell(Column.Label),
                Cell(Column.Unit),
                Limit(Column.PhysicalMin),
                Limit(Column.PhysicalMax),
                Limit(Column.DigitalMin),
                Limit(Column.DigitalMax),
                (int)samples,
                RecordBytes
            );
            RecordBytes += (int)samples * SampleBytes;
        }
        Signals = signals;
        RecordSeconds = Text.Number(Field(Head.RecordSeconds)) is >= 0 and var seconds
            ? seconds
            : throw new InvalidDataException("its header gives no duration of a record");
        if (RecordBytes == 0)
            throw new InvalidDataException(RecordingFile.NoSamples);

        // Where the two sizes disagree, only the file's length can say which is right.
        DataOffset = (long)PartBytes * (signals.Length + 1);
        if (
            Text.Number(Field(Head.HeaderBytes)) is { } stated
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
    public long? StatedRecords => Text.Number(Field(Head.Records)) is > 0 and < 1e9 and var count ? (long)count : null;

    public bool IsPlus => head[Head.Plus] == '+';

    public bool IsDiscontinuous => IsPlus && head[Head.Continuity] == 'D';

    public string Format => (SampleBytes == 3 ? "BDF" : "EDF") + (IsPlus ? "+" : "");

    private string PatientText => LegacyText.Field(head.AsSpan(Head.Patient.Offset, Head.Patient.Bytes));

    public static bool Begins(byte[] head) =>
        head is [255, ..]
            ? head.AsSpan(1).StartsWith("BIOSEMI"u8)
            : head is [(byte)'0', _, _, _, _, _, _, _, ..] && !head.AsSpan(1, 7).ContainsAnyExcept((byte)' ', (byte)0);

    /// <summary>True for a hypnogram or a file of exported events.</summary>
    public static bool HoldsOnlyAnnotations(byte[] head) =>
        Begins(head)
        && head.Length >= 2 * PartBytes
        && Text.Field(head.AsSpan(Head.Signals.Offset, Head.Signals.Bytes)) == "1"
        && head.AsSpan(PartBytes + 1).StartsWith("DF Annotations"u8);

    public PatientFields Patient() =>
        PatientText.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var id, ("M" or "F" or "X") and var sex, var birth, .. var name] => new()
            {
                Id = id == "X" ? "" : id,
                Sex = sex == "X" ? "" : sex,
                Birth = Text.Date(birth, "dd-MMM-yyyy"),
                Name = name is ["X"] ? "" : string.Join(' ', name).Replace('_', ' '),
            },
            _ => new() { Name = PatientText },
        };

    /// <summary>To the second. Null for the date and time that stand for "unknown".</summary>
    public DateTime? Start()
    {
        if (Parts(Head.Time) is not [< 24 and var hour, < 60 and var minute, < 61 and var second])
            return null;
        var unknown = Draft.UnknownDay;
        var date = Field(Head.Recording).Split(' ') is ["Startdate", var full, ..]
            ? Text.Date(full, "dd-MMM-yyyy")
            : null;
        if (date is null && Parts(Head.Date) is [var day, var month, < 100 and var year])
            date = Text.Date(
                FormattableString.Invariant($"{year + (year >= 85 ? 1900 : 2000)}-{month}-{day}"),
                "yyyy-M-d"
            );
        var start = (date ?? unknown) + new TimeSpan(hour, minute, second);
        return start == unknown ? null : start;

        int[] Parts(EdfField field) =>
            [
                .. Field(field)
                    .Split(['.', ':', '/', '-', ' '], StringSplitOptions.RemoveEmptyEntries)
                    .Select(part => int.TryParse(part, out var value) ? value : 999),
            ];
    }

    private string Field(EdfField field) => Text.Field(head.AsSpan(field.Offset, field.Bytes));
}
