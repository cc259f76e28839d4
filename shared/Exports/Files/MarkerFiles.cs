using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using static System.FormattableString;

namespace SozMap.Exports;

/// <summary>Events for AnyWave, MNE and EDF viewers. Given the recording, they use its own labels and its reader's idea of time.</summary>
public static class MarkerFiles
{
    public static void AnyWave(Stream stream, IEnumerable<Mark> marks, RecordingInfo? info)
    {
        using var text = Text(stream, "// AnyWave Marker File");
        var labels = Labels(info);
        foreach (var mark in marks)
        {
            var channel = labels(mark.Channel) is [_, ..] inputs ? string.Join('-', inputs) : mark.Channel;
            text.WriteLine(
                Invariant(
                    $"{Cell(mark.Type)} ({Cell(mark.Detector)})\t{mark.FrequencyHz ?? 0:0.#}\t{Seconds(mark, info):0.######}\t{mark.DurationSeconds:0.######}\t{Cell(channel)},\t#{mark.Colour:x6}"
                )
            );
        }
    }

    /// <summary>The text that mne.read_annotations reads. Slashes part a description into MNE's tags.</summary>
    public static void Mne(Stream stream, IEnumerable<Mark> marks, RecordingInfo? info)
    {
        using var text = Text(stream, "# MNE-Annotations\n# onset, duration, description");
        foreach (var mark in marks)
            text.WriteLine(
                Invariant(
                    $"{Seconds(mark, info):0.######},{mark.DurationSeconds:0.######},{Cell(mark.Type)}/{Cell(mark.Detector)}/{Cell(mark.Channel).Replace('#', '_')}"
                )
            );
    }

    /// <summary>An EDF+ file of annotations only.</summary>
    public static void Edf(string path, IEnumerable<Mark> marks, DateTime? start)
    {
        var notes = marks
            .Take(Limits.Annotations + 1)
            .Select(mark => new Annotation(
                mark.OnsetSeconds,
                mark.DurationSeconds,
                $"{mark.Type} {mark.Channel} ({mark.Detector})"
            ))
            .ToList();
        if (notes.Count > Limits.Annotations)
            throw new InputException(
                $"There are more than {Limits.Annotations} events, the limit for an EDF+ file. "
                    + $"Choose some with {SettingName.Detectors} or {SettingName.Types}."
            );
        using var recording = new Notes(
            new()
            {
                Format = "EDF+",
                Channels = [],
                Stretches = [],
                Annotations = notes,
            }
        );
        EdfWriter.Write(path, recording, new() { Start = start });
    }

    /// <summary>The inputs that a result's channel is made of: itself, or its two contacts. None if the recording lacks one.</summary>
    internal static Func<string, int[]> Inputs(RecordingInfo? info)
    {
        var byName = (info?.Channels ?? []).Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        Dictionary<string, int[]> known = [];
        return channel =>
            known.TryGetValue(channel, out var inputs)
                ? inputs
                : known[channel] =
                    byName.TryGetValue(channel, out var own) ? [own]
                    : ContactName.Contacts(channel) is var contacts && contacts.All(byName.ContainsKey)
                        ? [.. contacts.Select(contact => byName[contact])]
                    : [];
    }

    private static Func<string, string[]> Labels(RecordingInfo? info)
    {
        var inputs = Inputs(info);
        return channel => [.. inputs(channel).Select(input => info?.Channels[input].Label ?? channel)];
    }

    /// <summary>
    /// AnyWave, MNE and BIDS tools close a recording's gaps, except that MNE fills those of FIF with zeros.
    /// </summary>
    public static double Seconds(Mark mark, RecordingInfo? info) =>
        info is null or { Format: "FIF" } ? mark.OnsetSeconds : info.StoredAt(mark.OnsetSeconds);

    private static string Cell(string text) =>
        text.Any(Parts) ? string.Concat(text.Select(character => Parts(character) ? ' ' : character)) : text;

    private static bool Parts(char character) => character == ',' || char.IsControl(character);

    private static StreamWriter Text(Stream stream, string header)
    {
        var text = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(header);
        return text;
    }

    private sealed class Notes(RecordingInfo info) : IRecording
    {
        public RecordingInfo Info => info;

        public void Read(SampleBlock block) { }

        public void Dispose() { }
    }
}
