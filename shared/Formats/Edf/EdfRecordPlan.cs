using System.Globalization;
using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Edf;

/// <summary>
/// Lays a recording out in data records: how long they last, where each starts, and which annotations it holds.
/// </summary>
internal sealed class EdfRecordPlan
{
    private readonly RecordingInfo info;
    private readonly double firstSeconds;
    private readonly (double Onset, byte[] Bytes)[] notes;
    private readonly int stampBytes;

    /// <param name="info">The recording.</param>
    /// <param name="firstSeconds">From the header's whole second to the first sample.</param>
    public EdfRecordPlan(RecordingInfo info, double firstSeconds)
    {
        this.info = info;
        this.firstSeconds = firstSeconds;
        Seconds = info.Channels.Count == 0 ? 0 : ChooseSeconds(info);
        Samples = [.. info.Channels.Select(channel => (int)Math.Round(channel.RateHz * Seconds))];
        TrueSeconds = info.Channels.Count == 0 ? 0 : Samples[0] / info.Channels[0].RateHz;
        Counts = info.Channels.Count == 0 ? [1] : [.. info.Stretches.Select((_, index) => RecordsOf(index))];
        notes =
        [
            .. info
                .Annotations.Concat(Joints())
                .OrderBy(note => note.OnsetSeconds)
                .Select(note => (note.OnsetSeconds, Encode(note))),
        ];
        stampBytes = Number(Math.Ceiling(info.Seconds) + 1).Length + 12;
        AnnotationBytes = stampBytes + notes.Select(note => note.Bytes.Length).DefaultIfEmpty().Max();
        while (Records().Sum(record => (long)record.Notes.Count) < notes.Length)
            AnnotationBytes += AnnotationBytes / 2;
        AnnotationBytes += 6 - (AnnotationBytes % 6);
    }

    /// <summary>As the header states it, in eight characters.</summary>
    public double Seconds { get; }

    public double TrueSeconds { get; }

    /// <summary>Of each channel in one record.</summary>
    public int[] Samples { get; }

    /// <summary>Records in each stretch.</summary>
    public long[] Counts { get; }

    public int AnnotationBytes { get; }

    public double PaddingSeconds => Surpluses().Where(seconds => seconds > 0).Sum();

    public double DroppedSeconds => -Surpluses().Where(seconds => seconds < 0).Sum();

    /// <summary>The annotation signal of each record in turn, without its padding.</summary>
    public IEnumerable<byte[]> AnnotationSignals() =>
        Records()
            .Select(record =>
                (byte[])
                    [
                        .. Encoding.ASCII.GetBytes($"+{Number(record.Start + firstSeconds)}\u0014\u0014\0"),
                        .. record.Notes.SelectMany(note => note.Bytes),
                    ]
            );

    /// <summary>A number in a header's eight characters, rounded by the given rule.</summary>
    public static double Fit(double value, MidpointRounding rule = MidpointRounding.ToEven)
    {
        var digits =
            Math.Truncate(Math.Abs(value)).ToString("0", CultureInfo.InvariantCulture).Length + (value < 0 ? 1 : 0);
        return Math.Round(value, Math.Clamp(7 - digits, 0, 6), rule);
    }

    public static string Number(double value) =>
        (Math.Round(value, 7) + 0.0).ToString("0.#######", CultureInfo.InvariantCulture);

    private IEnumerable<double> Surpluses() =>
        info.Stretches.Zip(Counts, (stretch, count) => (count * TrueSeconds) - stretch.Time.Seconds);

    /// <summary>
    /// A last record is padded, unless it would then run into the next stretch and shift all later times.
    /// </summary>
    private long RecordsOf(int stretch)
    {
        var time = info.Stretches[stretch].Time;
        var records = (long)Math.Ceiling((time.Seconds / TrueSeconds) - 1e-6);
        var nextStart = info.Stretches.ElementAtOrDefault(stretch + 1)?.Time.StartSeconds;
        return time.StartSeconds + (records * TrueSeconds) > nextStart + 1e-6 ? records - 1 : records;
    }

    /// <summary>Records' stamps cannot show a gap of almost no length, so a note does.</summary>
    private IEnumerable<Annotation> Joints()
    {
        var noted = info
            .Annotations.Where(note => Splices.IsJoint(note.Text))
            .Select(note => Math.Round(note.OnsetSeconds, 3))
            .ToHashSet();
        for (var stretch = 1; stretch < Counts.Length; stretch++)
        {
            var start = info.Stretches[stretch].Time.StartSeconds;
            var previousEnd = info.Stretches[stretch - 1].Time.StartSeconds + (Counts[stretch - 1] * TrueSeconds);
            if (start - previousEnd < 2 * EdfAnnotationScan.SmallestGapSeconds && noted.Add(Math.Round(start, 3)))
                yield return new(start, 0, Splices.Note);
        }
    }

    /// <summary>An annotation goes in the record of its onset, or in the next with room.</summary>
    private IEnumerable<(double Start, ArraySegment<(double Onset, byte[] Bytes)> Notes)> Records()
    {
        var next = 0;
        for (var stretch = 0; stretch < Counts.Length; stretch++)
        {
            for (long record = 0; record < Counts[stretch]; record++)
            {
                var start = (info.Stretches.ElementAtOrDefault(stretch)?.Time.StartSeconds ?? 0) + (record * Seconds);
                var end =
                    stretch == Counts.Length - 1 && record == Counts[stretch] - 1
                        ? double.PositiveInfinity
                        : start + Seconds;
                var first = next;
                for (
                    var used = stampBytes;
                    next < notes.Length
                        && notes[next].Onset < end
                        && (used += notes[next].Bytes.Length) <= AnnotationBytes;

                )
                    next++;
                yield return (start, new(notes, first, next - first));
            }
        }
    }

    private byte[] Encode(Annotation note)
    {
        var onset = Number(note.OnsetSeconds + firstSeconds);
        var duration = note.DurationSeconds > 0 ? $"\u0015{Number(note.DurationSeconds)}" : "";
        var text = string.Concat(note.Text.Select(character => char.IsControl(character) ? ' ' : character));
        return Encoding.UTF8.GetBytes($"{(onset.StartsWith('-') ? "" : "+")}{onset}{duration}\u0014{text}\u0014\0");
    }

    /// <summary>
    /// Prefers, in turn: exact rates, no padding, and a length near one second (a tenth where padding is needed).
    /// </summary>
    private static double ChooseSeconds(RecordingInfo info)
    {
        var rates = info.Channels.Select(channel => channel.RateHz).Distinct().ToArray();
        var slowest = rates.Min();
        var shortest = Math.Min(0.02, info.StoredSeconds);
        var best = (Error: 1e-5, Padded: true, Distance: 0.0, Seconds: 0.0);
        for (var samples = 1; samples <= Math.Max(1, slowest * 30); samples++)
        {
            var seconds = Fit(samples / slowest);
            var error =
                seconds < shortest - 1e-9 || seconds == 0
                    ? 1
                    : rates.Max(rate => Math.Abs((Math.Round(rate * seconds) / seconds / rate) - 1));
            if ((error = error < 1e-9 ? 0 : error) > best.Error)
                continue;
            var padded = info.Stretches.Any(stretch => (long)Math.Round(stretch.Time.Seconds * slowest) % samples != 0);
            var candidate = (error, padded, Math.Abs(Math.Log(seconds / (padded ? 0.1 : 1))), seconds);
            best = candidate.CompareTo(best) < 0 ? candidate : best;
            if (best.Error == 0 && seconds >= 1)
                break;
        }
        return best.Seconds > 0
            ? best.Seconds
            : throw new InputException(
                $"No EDF record length fits these sampling rates. Give one rate with {SettingName.Resample}."
            );
    }
}
