using SozMap.Contracts;
using SozMap.Formats.Reading;
using SozMap.Tables;

namespace SozMap.Formats.Persyst;

/// <summary>
/// A text layout (.lay) and interleaved samples (.dat), with the keys that MNE-Python's reader documents.
/// </summary>
internal static class PersystReader
{
    private const string FileInfo = "FileInfo";
    private const string Patient = "Patient";
    private const double DaySeconds = 86_400;

    /// <summary>Times are written in milliseconds.</summary>
    private const double LeastPauseSeconds = 0.002;

    /// <summary>An archive restates the time now and then, and a sampling clock may be off by this share.</summary>
    private const double Drift = 1e-4;

    private static readonly string[] DateLayouts = ["M/d/yyyy", "M/d/yy", "d-M-yyyy", "yyyy.M.d", "d-MMM-yyyy"];

    public static bool Begins(byte[] head) =>
        TextFile.Guess(head) is var text
        && text.AsSpan().TrimStart() is ['[' or ';', ..]
        && new Ini(text)[FileInfo, "File"] is not null;

    /// <summary>Persyst also writes a layout beside each file of another format that it opens.</summary>
    public static bool OwnsSamples(byte[] head) => IsInterleaved(new Ini(TextFile.Guess(head)));

    public static ISampleSource Read(Draft draft)
    {
        var text = LegacyText.Read(draft.Path);
        var layout = new Ini(text);
        if (!IsInterleaved(layout))
            throw new InputException(
                $"{draft.Path} is Persyst's note on a file of another format, and holds no samples. "
                    + "Name that file, or export the recording from Persyst as EDF+."
            );
        var coding = Number(layout, "DataType") switch
        {
            0 => new Coding(NumberKind.Signed, 2),
            7 => new Coding(NumberKind.Signed, 4),
            _ => throw new InvalidDataException("its DataType is neither 0 (16 bits) nor 7 (32 bits)"),
        };
        var rateHz = Draft.Rate(Number(layout, "SamplingRate"));
        var gain = Number(layout, "Calibration");
        if (!double.IsNormal(gain))
            throw new InvalidDataException("its Calibration is 0");
        foreach (var label in Labels(text, Draft.ChannelCount((long)Number(layout, "WaveformCount"))))
            draft.Inputs.Add(new(label, rateHz, coding.Format, Units.Microvolts, gain));

        var file = draft.Open(Companion.Require(draft, layout[FileInfo, "File"], ".dat", "its samples"));
        var offset = (long)Math.Clamp(Text.Number(layout[FileInfo, "HeaderLength"]) ?? 0, 0, file.Length);
        var samples = new FrameSamples(coding, draft.Inputs.Count);
        if (!samples.Add(file, offset))
            draft.WarnCutOff(samples.Frames / rateHz);
        draft.Format = "Persyst";
        draft.StretchCollector.StoredSeconds = samples.Frames / rateHz;
        draft.Patient = PatientOf(layout);
        ReadTimes(draft, layout, rateHz);
        ReadComments(draft, text);
        return samples;
    }

    private static bool IsInterleaved(Ini layout) =>
        layout[FileInfo, "FileType"]?.ToUpperInvariant() is null or "INTERLEAVED";

    private static double Number(Ini layout, string key) =>
        Text.Number(layout[FileInfo, key]) ?? throw new InvalidDataException($"its layout gives no {key}");

    private static DateTime? Date(string? text) =>
        DateLayouts.Select(layout => Text.Date(text ?? "", layout)).FirstOrDefault(date => date is not null);

    /// <summary>A section's lines as they stand, for names that repeat and for comments, which have no key.</summary>
    private static IEnumerable<string> Lines(string text, string section) =>
        text.Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .SkipWhile(line => !line.Equals($"[{section}]", StringComparison.OrdinalIgnoreCase))
            .Skip(1)
            .TakeWhile(line => line is not ['[', .., ']']);

    /// <summary>Each name is followed by its place in a frame, which need not be its place in the list.</summary>
    private static IEnumerable<string> Labels(string text, int count)
    {
        var labels = new string?[count];
        foreach (var line in Lines(text, "ChannelMap"))
        {
            var mark = line.LastIndexOf('=');
            if (mark < 0 || !int.TryParse(line.AsSpan(mark + 1), out var place))
                continue;
            if (place < 1 || place > count)
                throw new InvalidDataException($"its ChannelMap names channel {place} of {count}");
            labels[place - 1] ??= line[..mark].Trim();
        }
        return labels.Select(
            (label, index) => label ?? throw new InvalidDataException($"its ChannelMap lacks channel {index + 1}")
        );
    }

    private static PatientFields PatientOf(Ini layout) =>
        new()
        {
            Name = $"{layout[Patient, "Last"]} {layout[Patient, "First"]} {layout[Patient, "FullName"]}".Trim(),
            Id = layout[Patient, "ID"] ?? "",
            OtherIds = layout[Patient, "MedicalRecordN"] ?? "",
            Birth = Date(layout[Patient, "BirthDate"]),
        };

    /// <summary>Each entry gives a sample's seconds since midnight.</summary>
    private static void ReadTimes(Draft draft, Ini layout, double rateHz)
    {
        var stamps = (
            from entry in layout.Entries("SampleTimes")
            let sample = Text.Number(entry.Key)
            let seconds = Text.Number(entry.Value)
            where sample >= 0 && seconds is >= 0 and < Limits.RecordingSeconds
            orderby sample
            select (Stored: sample.Value / rateHz, Clock: seconds.Value)
        ).ToList();
        var time = Text.Date($"1985 {layout[Patient, "TestTime"]}", "yyyy H:m:s")?.TimeOfDay.TotalSeconds;
        var firstClock = stamps.Count > 0 ? stamps[0].Clock - stamps[0].Stored : 0;
        if ((firstClock > 0 ? firstClock : time) is { } start)
            draft.Start = (Date(layout[Patient, "TestDate"]) ?? Draft.UnknownDay).AddSeconds(start);
        var days = 0.0;
        foreach (var (before, stamp) in stamps.Zip(stamps.Skip(1)))
        {
            var recorded = stamp.Stored - before.Stored;
            var pause = stamp.Clock - before.Clock - recorded;

            // The count may start again at midnight. A step back of up to an hour is the clock being set.
            var midnights = Math.Max(0, Math.Ceiling((-pause - 3600) / DaySeconds));
            days += midnights;
            if (Math.Abs(pause + (midnights * DaySeconds)) > LeastPauseSeconds + (1.5 / rateHz) + (Drift * recorded))
                draft.StretchCollector.Resume(
                    stamp.Stored,
                    Math.Round(stamp.Clock + (days * DaySeconds) - firstClock, 6)
                );
        }
    }

    /// <summary>
    /// A comment has an onset and a duration in stored seconds, two numbers for the viewer, and its text.
    /// </summary>
    private static void ReadComments(Draft draft, string text)
    {
        var unread = 0;
        foreach (var line in Lines(text, "Comments"))
        {
            if (line.Split(',', 5) is [var onset, var duration, _, _, var words] && Text.Number(onset) is { } seconds)
                draft.AnnotateStored(seconds, Text.Number(duration) ?? 0, words);
            else
                unread++;
        }
        if (unread > 0)
            draft.Warnings.Add($"{unread} lines among its comments give no time, and are left out.");
    }
}
