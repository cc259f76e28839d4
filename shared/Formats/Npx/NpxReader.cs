using System.Xml;
using System.Xml.Linq;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using SozMap.Tables;

namespace SozMap.Formats.Npx;

/// <summary>NPXLab's XML description (.npx) and its floats (.bin), as EPINETLAB exchanges them.</summary>
internal static class NpxReader
{
    private const int DeepestElement = 32;

    // The header of the .bin file, as EPINETLAB writes it. Its stated length counts from the rate on.
    private const int HeaderLengthAt = 12;
    private const int RateAt = 16;
    private const int ChannelsAt = 24;

    public static bool Begins(byte[] head) =>
        TextFile.Guess(head.AsSpan(0, Math.Min(head.Length, 512))).TrimStart() is ['<', ..] text
        && (text.Contains("<DOC>", StringComparison.Ordinal) || text.Contains("<DOC ", StringComparison.Ordinal));

    public static ISampleSource Read(Draft draft)
    {
        var root = Load(draft.Path);
        var recording = root.Element("Recording");
        var format = root.Element("Format");
        var sensors = root.Elements("Sensor").ToList();
        if (
            Value(format, "FileMode") is not (null or "Binary")
            || Value(format, "LinkMode") is not (null or "External")
            || Value(format, "SortMode") is not (null or "BySample")
            || Value(format, "DataMode") is not (null or "Real4")
            || Value(root.Element("FileInfo"), "MultiRate") == "Y"
        )
        {
            throw new InputException(
                $"{draft.Path} is an NPX layout that SozMap does not read. Save it with one rate and an external binary file of Real4 values, sorted by sample."
            );
        }
        var file = new HeaderReader(draft.Open(Companion.Require(draft, null, ".bin", "its samples")));
        var signed = file.File.Length >= 8 && file.Bytes(0, 8).SequenceEqual("NPXFILE\0"u8);
        if (signed && file.U32(ChannelsAt) != sensors.Count)
            throw new InvalidDataException(
                $"it describes {sensors.Count} channels, but its .bin file holds {file.U32(ChannelsAt)}"
            );
        var rateHz = Draft.Rate(Number(recording, "BaseSR") ?? (signed ? file.U32(RateAt) : 0));
        var samples = new FrameSamples(Coding.Float32, Draft.ChannelCount(sensors.Count));
        if (
            !samples.Add(file.File, signed ? RateAt + file.U32(HeaderLengthAt) : 0)
            || samples.Frames < Number(recording, "Samples")
        )
            draft.WarnCutOff(samples.Frames / rateHz);
        draft.Format = "NPX";
        draft.StretchCollector.StoredSeconds = samples.Frames / rateHz;
        foreach (var sensor in sensors)
        {
            var type = AuxiliaryNames.FromWord(Value(sensor, "Type"));
            var unit = Value(sensor, "Unit")
                ?? (type is ChannelType.Meg or ChannelType.VirtualSensor ? "" : Units.Microvolts);
            draft.Inputs.Add(new(Value(sensor, "Name") ?? "", rateHz, SampleFormat.Floating, unit) { Type = type });
        }
        var begin = recording?.Element("Begin");
        var subject = root.Descendants("Subject").FirstOrDefault();
        draft.Patient = new()
        {
            Name = $"{Value(subject, "FirstName")} {Value(subject, "LastName")}".Trim(),
            Birth = Text.Date(Value(subject, "BirthDate") ?? "", "yyyy-MM-dd"),
        };
        draft.Start = Text.Date(
                FormattableString.Invariant(
                    $"{Number(begin, "Year")}-{Number(begin, "Month")}-{Number(begin, "Day")} {Number(begin, "Hour")}:{Number(begin, "Minute")}:{Number(begin, "Second")}"
                ),
                "yyyy-M-d H:m:s"
            )
            ?.AddMilliseconds(Math.Clamp(Number(begin, "Millisecond") ?? 0, 0, 1000));
        Events(
            draft,
            root,
            Number(root.Element("Events"), "ResolutionSR") is > 0 and var resolution ? resolution : rateHz
        );
        return samples;
    }

    /// <summary>Ticks count from 1, and run on through pauses.</summary>
    private static void Events(Draft draft, XElement root, double tickHz)
    {
        double paused = 0;
        foreach (var pause in root.Elements("Recording").Elements("Pause").OrderBy(pause => Number(pause, "VSB")))
        {
            if (Number(pause, "VSB") is not { } from || Number(pause, "VSE") is not { } to || to < from)
                continue;
            draft.StretchCollector.Resume((from - 1 - paused) / tickHz, (to - 1) / tickHz);
            paused += to - from;
        }
        foreach (var mark in root.Elements("Events").Elements("Type").Elements("Event"))
        {
            if (Number(mark, "VSB") is { } from)
                draft.Annotate(
                    (from - 1) / tickHz,
                    (Number(mark, "VSE") - from) / tickHz ?? 0,
                    Value(mark.Parent, "Name") ?? ""
                );
        }
    }

    private static XElement Load(string path)
    {
        var text = TextFile.Read(path).TrimStart();
        try
        {
            // The reader refuses document types, so no entity expands or names a file. A tree takes quadratic time in its depth.
            using (var scan = XmlReader.Create(new StringReader(text)))
            {
                while (scan.Read())
                {
                    if (scan.Depth > DeepestElement)
                        throw new InvalidDataException("its XML is nested too deeply");
                }
            }
            using var reader = XmlReader.Create(new StringReader(text));
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw new InvalidDataException($"its XML is damaged at line {error.LineNumber}", error);
        }
    }

    private static string? Value(XElement? element, string name) =>
        (element?.Attribute(name)?.Value ?? element?.Element(name)?.Value)?.Trim();

    private static double? Number(XElement? element, string name) => Text.Number(Value(element, name)?.TrimEnd('i'));
}
