using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Matlab;

/// <summary>
/// An EEGLAB data set with its samples in an .fdt file, which has no size limit. Each gap is a boundary event.
/// </summary>
internal static class EeglabWriter
{
    /// <summary>Fields that EEGLAB expects to exist.</summary>
    private const string EmptyFields =
        "session times icaact icawinv icasphere icaweights icachansind urchanlocs urevent eventdescription epoch epochdescription reject stats specdata specicaact dipfit";

    public static void Write(string stem, Stream set, Stream samples, IRecording recording, WriteOptions options)
    {
        var info = recording.Info;
        var clock = recording.Info.Channels[0];
        var points = clock.SampleAt(info.StoredSeconds);
        var events = info
            .Annotations.Where(note => note.Text != "boundary")
            .Select(note =>
                (
                    note.Text,
                    Latency: (info.StoredAt(note.OnsetSeconds) * clock.RateHz) + 1,
                    Seconds: info.StoredDuration(note)
                )
            )
            .Concat(
                info.Stretches.Zip(info.Stretches.Skip(1), (before, after) =>
                    (
                        Text: "boundary",
                        Latency: clock.SampleAt(after.StoredStartSeconds) + 0.5,
                        Seconds: after.Time.StartSeconds - before.Time.EndSeconds
                    )
                )
            )
            .OrderBy(mark => mark.Latency)
            .Select(mark => new object?[] { mark.Text, mark.Latency, mark.Seconds * clock.RateHz })
            .ToList();
        double[]? start = options.Start is { } time
            ? [time.Year, time.Month, time.Day, time.Hour, time.Minute, time.TimeOfDay.TotalSeconds % 60]
            : null;
        MatWriter.Write(
            set,
            (
                "EEG",
                MatStructs.One([
                    ("setname", "SozMap"),
                    ("filename", $"{stem}.set"),
                    ("filepath", ""),
                    ("subject", options.Patient.Name),
                    ("group", ""),
                    ("condition", ""),
                    ("comments", ""),
                    ("nbchan", info.Channels.Count),
                    ("trials", 1),
                    ("pnts", points),
                    ("srate", clock.RateHz),
                    ("xmin", 0),
                    ("xmax", (points - 1) / clock.RateHz),
                    ("data", $"{stem}.fdt"),
                    ("datfile", $"{stem}.fdt"),
                    ("ref", "common"),
                    ("history", ""),
                    ("saved", "yes"),
                    ("splinefile", ""),
                    ("icasplinefile", ""),
                    (
                        "chanlocs",
                        new MatStructs(["labels", "type", "exact_type", "unit"], [.. info.Channels.Select(Place)])
                    ),
                    ("chaninfo", MatStructs.One(("plotrad", null), ("shrink", null), ("nosedir", "+X"))),
                    ("event", events.Count > 0 ? new MatStructs(["type", "latency", "duration"], events) : null),
                    ("etc", MatStructs.One(("T0", start))),
                    .. EmptyFields.Split(' ').Select(field => (field, default(object))),
                ])
            )
        );
        recording.WriteFrames(samples, options);
    }

    /// <summary>
    /// Every contact is of type EEG, as it is when other programs read our other formats, so that their tools select
    /// it.
    /// </summary>
    private static object?[] Place(ChannelInfo channel) =>
        [
            channel.Label,
            channel.Type is <= ChannelType.Ecog or ChannelType.Scalp ? "EEG" : AuxiliaryNames.Word(channel.Type),
            AuxiliaryNames.Word(channel.Type),
            channel.Unit,
        ];
}
