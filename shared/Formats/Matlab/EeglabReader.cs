using System.Globalization;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Matlab;

/// <summary>An EEGLAB data set (.set), with its samples inside or in an .fdt file.</summary>
internal static class EeglabReader
{
    public static bool Begins(byte[] head) =>
        head.Length >= Mat5.HeaderBytes
        && head.AsSpan().StartsWith("MATLAB"u8)
        && head.AsSpan(Mat5.ByteOrderAt, 2) is [(byte)'I', (byte)'M'] or [(byte)'M', (byte)'I'];

    public static ISampleSource Read(Draft draft)
    {
        var file = draft.Open(draft.Path);
        var variables = file.Bytes(Mat5.VersionAt, 2) is [0, 2]
            ? new Mat73(HdfObject.Root(file))
            : Mat5.Open(draft, file);
        var set = variables.Field("EEG") ?? variables;
        if (
            set.Field("nbchan")?.Number is not { } channels
            || set.Field("srate")?.Number is not { } rate
            || set.Field("data") is not { } data
        )
            throw new InputException(
                $"{draft.Path} is a MATLAB file, but not one EEGLAB data set: it lacks nbchan, srate or data. Save it with pop_saveset."
            );
        var count = Draft.ChannelCount((long)channels);
        var rateHz = Draft.Rate(rate);
        var points = (long)Math.Clamp(set.Field("pnts")?.Number ?? 0, 0, 1e12);
        var epochs = (long)Math.Clamp(set.Field("trials")?.Number ?? 1, 1, 1e6);
        var (samples, coding) = data.Text is null ? data.Frames(count) : (new(Coding.Float32, count), Coding.Float32);
        if (data.Text is { } name)
        {
            if (name.EndsWith(".dat", StringComparison.OrdinalIgnoreCase))
                throw new InputException(
                    $"{draft.Path} keeps its samples in EEGLAB's old .dat layout. Save it again with a current EEGLAB."
                );
            var floats = draft.Open(Companion.Require(draft, name, ".fdt", "its samples"));
            if (!samples.Add(floats, 0, points > 0 ? points * epochs : null))
                draft.WarnCutOff(samples.Frames / rateHz);
            else if (floats.Length > samples.Frames * samples.FrameBytes)
                throw new InvalidDataException(
                    "its .fdt file is longer than it should be, and may belong to another data set"
                );
        }
        draft.Format = "EEGLAB";
        draft.StretchCollector.StoredSeconds = samples.Frames / rateHz;
        Describe(draft, set.Field("chanlocs"), count, rateHz, coding);
        if (epochs > 1)
            draft.Warnings.Add(
                $"It holds {epochs} epochs. They are read one after another, and nothing is analysed across their edges."
            );
        var croppedSeconds = Events(
            draft,
            set.Field("event"),
            rateHz,
            [.. Enumerable.Range(1, (int)epochs - 1).Select(epoch => (epoch * points / rateHz, 0.0))]
        );
        draft.Patient = new() { Name = set.Field("subject")?.Text ?? "" };
        if (
            set.Field("etc")?.Field("T0")?.Numbers(6)
            is [var year, var month, var day, var hour, var minute, >= 0 and < 61 and var second]
        )
            draft.Start = Text.Date(
                    FormattableString.Invariant($"{year}-{month}-{day} {hour}:{minute}"),
                    "yyyy-M-d H:m"
                )
                ?.AddSeconds(Math.Round(second, 6));
        draft.StartLater(croppedSeconds);
        return samples;
    }

    private static void Describe(Draft draft, MatValue? places, int count, double rateHz, Coding coding)
    {
        if (places is { Count: > 0 } && places.Count != count)
            throw new InvalidDataException($"it has {count} channels, but names {places.Count}");
        if (places is not { Count: > 0 })
            draft.Warnings.Add(
                "Its channels have no labels, so they are numbered. Name them with 'sozmap convert --rename'."
            );
        for (var index = 0; index < count; index++)
        {
            var type = AuxiliaryNames.FromWord(
                (places?.Field("exact_type", index) ?? places?.Field("type", index))?.Text
            );
            var unit =
                places?.Field("unit", index)?.Text is [_, ..] stated ? stated
                : type is ChannelType.Meg or ChannelType.VirtualSensor ? ""
                : Units.Microvolts;
            var label = places?.Field("labels", index)?.Text is [_, ..] text
                ? text
                : FormattableString.Invariant($"{index + 1}");
            draft.Inputs.Add(new(label, rateHz, coding.Format, unit, 1, coding.Zero) { Type = type });
        }
    }

    /// <summary>A boundary marks where samples were cut out, and lasts as long as they did.</summary>
    /// <returns>The seconds that were cut out before the first sample.</returns>
    private static double Events(
        Draft draft,
        MatValue? events,
        double rateHz,
        List<(double Stored, double Seconds)> gaps
    )
    {
        var count = events?.Count ?? 0;
        if (count > Limits.Annotations)
            throw new InvalidDataException($"it has more than {Limits.Annotations} events, which is the limit");
        List<Annotation> notes = [];
        for (var index = 0; index < count; index++)
        {
            if (events?.Field("latency", index)?.Number is not { } latency || !double.IsFinite(latency))
                continue;
            var type = events.Field("type", index);
            var text = type?.Text ?? type?.Number?.ToString(CultureInfo.InvariantCulture) ?? "";
            var seconds = events.Field("duration", index)?.Number is > 0 and var samples ? samples / rateHz : 0;
            if (text is "boundary" or "-99")
                gaps.Add((Math.Ceiling(latency - 1) / rateHz, seconds));
            else
                notes.Add(new((latency - 1) / rateHz, seconds, text));
        }
        foreach (var gap in gaps.GroupBy(gap => gap.Stored, gap => gap.Seconds).OrderBy(gap => gap.Key))
            draft.StretchCollector.Resume(gap.Key, draft.StretchCollector.ToTime(gap.Key) + gap.Sum());
        foreach (var note in notes)
            draft.AnnotateStored(note.OnsetSeconds, note.DurationSeconds, note.Text);
        return gaps.Where(gap => gap.Stored <= 0).Sum(gap => gap.Seconds);
    }
}
