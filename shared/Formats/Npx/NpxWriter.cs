using System.Globalization;
using System.Text;
using System.Xml.Linq;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Npx;

internal static class NpxWriter
{
    private const int Version = 17;
    private const int LabelBytes = 16;

    public static void Write(Stream description, Stream samples, IRecording recording, WriteOptions options)
    {
        var info = recording.Info;
        var clock = recording.Info.Channels[0];
        var frames = clock.SampleAt(info.StoredSeconds);
        using (var head = new BinaryWriter(samples, Encoding.Latin1, leaveOpen: true))
        {
            head.Write("NPXFILE\0"u8);
            foreach (
                var value in (long[])
                    [
                        Version,
                        16 + (LabelBytes * info.Channels.Count),
                        (long)Math.Round(clock.RateHz),
                        Math.Min(frames, uint.MaxValue),
                        info.Channels.Count,
                        0,
                    ]
            )
                head.Write((uint)value);
            foreach (var channel in info.Channels)
                head.Write(Encoding.Latin1.GetBytes(channel.Label.PadRight(LabelBytes, '\0')).AsSpan(0, LabelBytes));
        }
        if (!double.IsInteger(clock.RateHz))
            options.Warn(
                "The .bin file holds a whole sampling rate, so programs that read the rate there will see it "
                    + "rounded. The .npx file has the exact rate."
            );
        recording.WriteFrames(samples, options);

        var rate = $"{clock.RateHz.ToString(CultureInfo.InvariantCulture)}i";
        var subject = new XElement(
            "Subject",
            new XElement("FirstName", XmlText.Of(options.Patient.Name)),
            new XElement("LastName"),
            new XElement("BirthDate", options.Patient.Birth?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture))
        );
        var types = info
            .Annotations.GroupBy(note => (note.Text, Lasts: note.DurationSeconds > 0))
            .Select(type => new XElement(
                "Type",
                new XAttribute("Name", XmlText.Of(type.Key.Text)),
                new XAttribute("Class", type.Key.Lasts ? 2 : 1),
                type.Select(note =>
                    Span("Event", note.OnsetSeconds, type.Key.Lasts ? note.OnsetSeconds + note.DurationSeconds : null)
                )
            ));
        new XDocument(
            new XElement(
                "DOC",
                new XElement(
                    "FileInfo",
                    new XElement("Format", "NPX"),
                    new XElement("Version", Version),
                    new XElement("MultiRate", "N"),
                    subject
                ),
                new XElement("Generator", new XElement("Program", "SozMap")),
                new XElement(
                    "Format",
                    new XAttribute("FileMode", "Binary"),
                    new XAttribute("LinkMode", "External"),
                    new XAttribute("SortMode", "BySample"),
                    new XAttribute("DataMode", "Real4")
                ),
                new XElement(
                    "Recording",
                    new XElement("BaseSR", rate),
                    new XElement("Samples", $"{frames}i"),
                    Moment("Begin", options.Start),
                    Moment("End", options.Start?.AddSeconds(info.Seconds)),
                    info.Stretches.Zip(info.Stretches.Skip(1), (before, after) =>
                        Span("Pause", before.Time.EndSeconds, after.Time.StartSeconds)
                    )
                ),
                info.Channels.Select(channel => new XElement(
                    "Sensor",
                    new XAttribute("Name", XmlText.Of(channel.Label)),
                    new XAttribute("Type", AuxiliaryNames.Word(channel.Type)),
                    new XAttribute("Unit", XmlText.Of(channel.Unit))
                )),
                new XElement("Events", new XAttribute("ResolutionSR", rate), types)
            )
        ).Save(description);

        XElement Span(string name, double from, double? to) =>
            new(
                name,
                new XAttribute("VSB", clock.SampleAt(from) + 1),
                to is { } end ? new XAttribute("VSE", clock.SampleAt(end) + 1) : null
            );
    }

    private static XElement Moment(string name, DateTime? time) =>
        new(
            name,
            "Year Month Day Hour Minute Second Millisecond"
                .Split(' ')
                .Zip(
                    [time?.Year, time?.Month, time?.Day, time?.Hour, time?.Minute, time?.Second, time?.Millisecond],
                    (part, value) => new XAttribute(part, value?.ToString(CultureInfo.InvariantCulture) ?? "")
                )
        );
}
