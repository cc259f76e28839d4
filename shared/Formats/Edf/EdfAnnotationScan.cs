using System.Buffers.Text;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Edf;

/// <summary>
/// Reads only the annotation bytes of each record. The first stamp in a record is its start, and the only sign of a
/// gap.
/// </summary>
internal sealed class EdfAnnotationScan
{
    /// <summary>Stamps are often rounded to hundredths, so a smaller step is no gap.</summary>
    public const double SmallestGapSeconds = 0.006;

    // The separators of a time-stamped annotation list (Kemp and Olivan 2003).
    private const byte EndOfText = 20;
    private const byte StartOfDuration = 21;

    private const int ChunkBytes = 1 << 18;
    private readonly EdfHeader header;
    private readonly Draft draft;
    private long scanned;
    private double previousStamp;
    private bool ranBack;

    // The draft's own notes and gaps are changed after the scan, by sidecars among others.
    private List<Annotation> notes = [];
    private StretchCollector gaps = new();

    /// <param name="header">The file's header.</param>
    /// <param name="draft">Receives annotations and gaps.</param>
    /// <param name="earlier">The scan of the same file when it was shorter.</param>
    public EdfAnnotationScan(EdfHeader header, Draft draft, EdfAnnotationScan? earlier)
    {
        this.header = header;
        this.draft = draft;
        if (
            earlier is null
            || !earlier.header.Signals.SequenceEqual(header.Signals)
            || earlier.header.Start() != header.Start()
        )
            return;
        scanned = earlier.scanned;
        previousStamp = earlier.previousStamp;
        ranBack = earlier.ranBack;
        FirstRecordSeconds = earlier.FirstRecordSeconds;
        draft.StretchCollector = earlier.gaps.Copy();
        draft.Annotations.AddRange(earlier.notes);
    }

    /// <summary>From the header's start time to the first sample.</summary>
    public double FirstRecordSeconds { get; private set; }

    public void Run(long records)
    {
        var signals = header.Signals.Where(signal => signal.IsAnnotations && signal.Samples > 0).ToArray();
        if (signals.Length == 0)
        {
            if (header.IsDiscontinuous)
                draft.Warnings.Add(
                    "The header says that the recording has gaps, but no annotations say where. It is read as continuous."
                );
            return;
        }
        var from = signals[0].ByteOffset;
        var to = signals[^1].ByteOffset + (signals[^1].Samples * header.SampleBytes);

        // Short records are quicker to read whole than to pick from. Otherwise reading ahead would fetch the whole file from disk.
        var batch = header.RecordBytes <= 4096 ? ChunkBytes / header.RecordBytes : 1;
        using var file = new BinaryFile(draft.Path, batch == 1 ? FileOptions.RandomAccess : FileOptions.None);
        var buffer = new byte[records > scanned ? ((batch - 1) * header.RecordBytes) + to - from : 0];
        while (scanned < records)
        {
            var count = (int)Math.Min(batch, records - scanned);
            file.Read(
                header.DataOffset + (scanned * header.RecordBytes) + from,
                buffer.AsSpan(0, ((count - 1) * header.RecordBytes) + to - from)
            );
            for (var record = 0; record < count; record++, scanned++)
            {
                for (var index = 0; index < signals.Length; index++)
                    Parse(
                        buffer.AsSpan(
                            (record * header.RecordBytes) + signals[index].ByteOffset - from,
                            signals[index].Samples * header.SampleBytes
                        ),
                        index == 0
                    );
            }
        }
        notes = [.. draft.Annotations];
        gaps = draft.StretchCollector.Copy();
        if (ranBack)
            draft.Warnings.Add(
                "The recorder's clock runs backwards in places. Those records are read in the order of the file, so later times may be off."
            );
    }

    private void Parse(ReadOnlySpan<byte> bytes, bool keepsTime)
    {
        for (bytes = bytes.TrimStart((byte)0); !bytes.IsEmpty; bytes = bytes.TrimStart((byte)0), keepsTime = false)
        {
            var list = bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;
            bytes = bytes[list.Length..];
            if (
                list.IndexOf(EndOfText) is not (> 0 and var mark)
                || !TryTimes(list[..mark], out var onset, out var duration)
            )
                continue;
            var texts = list[(mark + 1)..];
            if (keepsTime && (texts is [] or [EndOfText, ..]))
                Stamp(onset);
            var afterEmpty = false;
            foreach (var part in texts.Split(EndOfText))
            {
                // Nihon Kohden's export leaves out the zero between the record's stamp and the next list.
                if (
                    afterEmpty
                    && texts[part] is [(byte)'+', ..]
                    && TryTimes(texts[part], out var nextOnset, out var nextDuration)
                )
                {
                    onset = nextOnset;
                    duration = nextDuration;
                }
                else if (!texts[part].IsEmpty)
                    draft.Annotate(onset - FirstRecordSeconds, duration, LegacyText.Keep(texts[part]));
                afterEmpty = texts[part].IsEmpty;
            }
        }
    }

    private void Stamp(double seconds)
    {
        if (scanned == 0)
            FirstRecordSeconds = Math.Abs(seconds) <= Limits.RecordingSeconds ? seconds : 0;
        var stored = scanned * header.RecordSeconds;
        var time = seconds - FirstRecordSeconds;
        var step = seconds - previousStamp - header.RecordSeconds;
        previousStamp = seconds;

        // A file that calls itself continuous is believed, unless its stamps plainly say otherwise.
        var tolerance = header.IsDiscontinuous ? SmallestGapSeconds : Math.Max(0.5, header.RecordSeconds / 2);
        if (scanned == 0 || Math.Abs(step) <= tolerance || header.RecordSeconds == 0)
            return;
        if (step > 0 && time - draft.StretchCollector.ToTime(stored) > tolerance)
            draft.StretchCollector.Resume(stored, Math.Round(time, 9));
        else if (Math.Abs(step) > Math.Max(tolerance, 0.5) && header.IsDiscontinuous)
        {
            ranBack |= step < 0;
            draft.StretchCollector.Cut(stored);
        }
    }

    private static bool TryTimes(ReadOnlySpan<byte> text, out double onset, out double duration)
    {
        var mark = text.IndexOf(StartOfDuration);
        duration = mark >= 0 && TryNumber(text[(mark + 1)..], out var stated) ? stated : 0;
        return TryNumber(mark < 0 ? text : text[..mark], out onset);
    }

    private static bool TryNumber(ReadOnlySpan<byte> text, out double value)
    {
        if (!Utf8Parser.TryParse(text, out value, out var used) || used != text.Length)
            value = text.Length < 40 ? Text.Number(Text.Decode(text)) ?? double.NaN : double.NaN;
        return double.IsFinite(value);
    }
}
