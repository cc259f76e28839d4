using System.Buffers.Binary;
using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using static SozMap.Formats.Neuralynx.NeuralynxLayout;

namespace SozMap.Formats.Neuralynx;

/// <summary>Records that follow each other without a gap, and are all full but the last.</summary>
internal sealed record NcsPiece(string Path, long Offset, long Samples, long StartMicroseconds, double Seconds);

/// <summary>One channel's file: its header, and where its records are unbroken.</summary>
internal sealed class NcsFile
{
    /// <summary>Records' times are rounded and jitter, so a smaller step is no gap.</summary>
    public const double ToleranceSamples = 1.5;

    private const int SearchRecords = 256;
    private readonly string[] lines;

    public NcsFile(string path)
    {
        var name = Path.GetFileName(path);
        using var file = BinaryFile.HoldsBytes(path) ? new BinaryFile(path) : null;
        if (file is not { Length: >= HeaderBytes } || !NeuralynxReader.IsHeader(file.Bytes(0, 8)))
            throw new InvalidDataException($"{name} has no whole header");
        var text = Encoding.Latin1.GetString(Text.Unpadded(file.Bytes(0, HeaderBytes)));
        lines = text.Split('\n', StringSplitOptions.TrimEntries);
        var rateHz = Text.Number(Value("SamplingFrequency"));
        if (rateHz is null || Text.Number(Value("ADBitVolts")) is not (> 0 and var volts))
            throw new InvalidDataException($"{name} gives no SamplingFrequency or no ADBitVolts");
        var sign = Value("InputInverted")?.ToUpperInvariant() == "TRUE" ? -1 : 1;
        var label = Value("AcqEntName") ?? Path.GetFileNameWithoutExtension(path);
        Input = new(label, Draft.Rate(rateHz.Value), SampleFormat.Sixteen, "V", sign * volts);
        var records = Math.DivRem(file.Length - HeaderBytes, Ncs.Bytes, out var rest);
        IsCutOff = rest != 0;
        var starts = ScanCache.Find(path, file.Length, () => Search(file, records));
        var pieces = starts.Zip(starts.Skip(1).Append(records), (first, end) => Piece(path, file, first, end));
        Pieces = [.. pieces.Where(piece => piece.Samples > 0)];
    }

    public Input Input { get; }

    public List<NcsPiece> Pieces { get; }

    public bool IsCutOff { get; }

    /// <summary>When the file was made, by the recorder's local clock. Older versions give it in a comment.</summary>
    public DateTime? Created =>
        Text.Date(Value("TimeCreated") ?? "", "yyyy/M/d H:m:s")
        ?? (
            Array
                .Find(lines, line => line.StartsWith("## Time Opened", StringComparison.Ordinal))
                ?.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                is [.., var date, _, var time]
                ? Text.Date($"{date} {time.Split('.')[0]}", "M/d/yyyy H:m:s")
                : null
        );

    private static long Valid(ReadOnlySpan<byte> record) =>
        BinaryPrimitives.ReadUInt32LittleEndian(record[Ncs.ValidSamples..]) is <= Ncs.Samples and var valid
            ? valid
            : throw new InvalidDataException("a record claims more samples than it has room for");

    private static long Microseconds(ReadOnlySpan<byte> record) =>
        BinaryPrimitives.ReadInt64LittleEndian(record) is >= 0 and var time
            ? time
            : throw new InvalidDataException("a record has an impossible time");

    private string? Value(string key)
    {
        foreach (var line in lines)
        {
            if (line.Split([' ', '\t'], 2) is [['-', .. var name], var value] && name == key)
                return Wording.Short(value.Trim().Trim('"'));
        }
        return null;
    }

    private NcsPiece Piece(string path, BinaryFile file, long first, long end)
    {
        var offset = HeaderBytes + (first * Ncs.Bytes);
        var start = Microseconds(file.Bytes(offset, Ncs.FirstSample));
        var last = file.Bytes(HeaderBytes + ((end - 1) * Ncs.Bytes), Ncs.FirstSample);
        var seconds = ((Microseconds(last) - start) / 1e6) + (Valid(last) / Input.RateHz);
        return new(path, offset, ((end - 1 - first) * Ncs.Samples) + Valid(last), start, seconds);
    }

    /// <summary>The records that follow a gap or a record that is not full.</summary>
    private List<long> Search(BinaryFile file, long records)
    {
        List<long> starts = [];
        var buffer = new byte[Math.Min(records, SearchRecords) * Ncs.Bytes];
        var sampleMicroseconds = 1e6 / Input.RateHz;
        long? previous = null;
        for (long record = 0; record < records; )
        {
            var bytes = buffer.AsSpan(0, (int)Math.Min(SearchRecords, records - record) * Ncs.Bytes);
            file.Read(HeaderBytes + (record * Ncs.Bytes), bytes);
            for (; !bytes.IsEmpty; bytes = bytes[Ncs.Bytes..], record++)
            {
                var lateSamples = ((Microseconds(bytes) - previous) / sampleMicroseconds) - Ncs.Samples;
                if (lateSamples is not (>= -ToleranceSamples and <= ToleranceSamples))
                    starts.Add(record);
                previous = Valid(bytes) == Ncs.Samples ? Microseconds(bytes) : null;
            }
            if (starts.Count > StretchCollector.MostGaps)
                throw StretchCollector.TooManyGaps();
        }
        return starts;
    }
}
