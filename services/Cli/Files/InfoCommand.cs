using System.CommandLine;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Timeline;
using static System.FormattableString;

namespace SozMap.Cli.Files;

/// <summary>Describes a recording from its header and annotations. It prints none of the patient's fields.</summary>
internal static class InfoCommand
{
    private const int AnnotationsShown = 20;

    public static Command Create()
    {
        var path = new Argument<string>("FILE") { Description = "A recording in any format that SozMap reads." };
        var json = new Option<bool>("--json") { Description = "Print every channel and annotation as JSON." };
        var settings = new Option<string>("--settings")
        {
            Description = "A settings file, whose ictal.words say how to read the notes.",
            HelpName = "FILE",
        };
        var command = new Command("info", "Describe a recording: format, length, channels and annotations.")
        {
            path,
            json,
            settings,
        };
        command.SetAction(call =>
        {
            using var file = FileArguments.Open(call.GetRequiredValue(path));
            var notes = ReadNotes(file.Info, call.GetValue(settings));
            using var output = Console.OpenStandardOutput();
            if (call.GetValue(json))
                WriteJson(output, file, notes);
            else
                output.Write(Encoding.UTF8.GetBytes(Terminal.Printable(Describe(file, notes))));
        });
        return command;
    }

    private static List<ReadNote> ReadNotes(RecordingInfo info, string? settingsPath)
    {
        var words = settingsPath is null ? new() : Statistics.SozCommand.ReadAllSettings(settingsPath).Ictal.Words;
        try
        {
            return info.Annotations.Count > 0 ? SeizureNotes.Of(info, words) : [];
        }
        catch (InputException error)
        {
            // The description is still wanted, not least to see why.
            Terminal.Warn(error.Message);
            return [];
        }
    }

    private static string Word(ChannelType type) =>
        type == ChannelType.VirtualSensor ? "virtual-sensor" : type.ToString().ToLowerInvariant();

    private static string Describe(RecordingFile file, List<ReadNote> notes)
    {
        var info = file.Info;
        var text = new StringBuilder();
        Line("Format", info.Format);
        var gaps =
            info.Stretches.Count > 1
                ? Invariant(
                    $", of which {info.StoredSeconds:0.###} s are recorded, in {info.Stretches.Count} stretches"
                )
                : "";
        Line(
            "Length",
            Invariant(
                $"{info.Seconds:0.###} s ({(int)(info.Seconds / 3600)}:{TimeSpan.FromSeconds(info.Seconds):mm\\:ss}){gaps}"
            )
        );
        if (file.Start is { } start)
            Line("Starts at", Invariant($"{start:HH:mm:ss}"));
        if (info.MainsHz is { } mains)
            Line("Mains", Invariant($"{mains} Hz"));
        Line("Channels", Invariant($"{info.Channels.Count}"));
        foreach (
            var group in info.Channels.GroupBy(channel => Invariant($"{Word(channel.Type)}, {channel.RateHz:0.###} Hz"))
        )
            Line("", Invariant($"{group.Count()} {group.Key}: {Runs(group)}"));
        if (info.Channels.Where(channel => channel.BadReason is not null).ToList() is [_, ..] bad)
            Line("Marked bad", Runs(bad));
        if (file.SozLabels.Count > 0)
            Line("SOZ labels", string.Join(", ", file.SozLabels));
        Line("Annotations", Invariant($"{info.Annotations.Count}"));
        foreach (var note in info.Annotations.Take(AnnotationsShown))
            Line(
                "",
                Invariant($"{note.OnsetSeconds, 10:0.000} s  {note.Text.ReplaceLineEndings(" ")}")
                    + (note.DurationSeconds > 0 ? Invariant($" ({note.DurationSeconds:0.###} s)") : "")
            );
        if (info.Annotations.Count > AnnotationsShown)
            Line("", Invariant($"and {info.Annotations.Count - AnnotationsShown} more; --json lists all"));
        if (notes.Count > 0)
            Line("Seizures", Invariant($"{notes.Count} note(s) look like one, and are read as follows"));
        foreach (var (annotation, note) in notes)
            Line(
                "",
                Invariant(
                    $"{note.OnsetSeconds, 10:0.000} s  {annotation.Text.ReplaceLineEndings(" ")}: {note.Reading()}"
                )
            );
        return text.ToString();

        void Line(string title, string value) => text.Append(title.PadRight(13)).Append(value).Append('\n');
    }

    /// <summary>A1, A2, A3 and A5 become "A1..3, A5".</summary>
    private static string Runs(IEnumerable<ChannelInfo> channels)
    {
        List<string> runs = [];
        foreach (var electrode in channels.GroupBy(channel => channel.Electrode ?? channel.Name))
        {
            var contacts = electrode.OrderBy(channel => channel.Number ?? 0).ToList();
            for (int first = 0, last; first < contacts.Count; first = last + 1)
            {
                for (
                    last = first;
                    last + 1 < contacts.Count
                        && contacts[last].Number is { } number
                        && contacts[last + 1].Number == number + 1;

                )
                    last++;
                runs.Add(
                    last > first ? Invariant($"{contacts[first].Name}..{contacts[last].Number}") : contacts[first].Name
                );
            }
        }
        return string.Join(", ", runs);
    }

    /// <summary>By hand, because the serializer's reflection would take longer than reading the file.</summary>
    private static void WriteJson(Stream output, RecordingFile file, List<ReadNote> notes)
    {
        var info = file.Info;
        using var json = new Utf8JsonWriter(
            output,
            new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );
        json.WriteStartObject();
        json.WriteString("format", info.Format);
        json.WriteNumber("seconds", info.Seconds);
        json.WriteNumber("recorded_seconds", info.StoredSeconds);
        json.WriteString("start_time", file.Start is { } start ? Invariant($"{start:HH:mm:ss.FFFFFF}") : null);
        if (info.MainsHz is { } mains)
            json.WriteNumber("mains_hz", mains);
        else
            json.WriteNull("mains_hz");
        Objects("channels", info.Channels, channel =>
        {
            json.WriteString("name", channel.Name);
            json.WriteString("label", channel.Label);
            json.WriteString("type", Word(channel.Type));
            json.WriteNumber("rate_hz", channel.RateHz);
            json.WriteString("unit", channel.Unit);
            json.WriteString("bad", channel.BadReason);
        });
        Objects("stretches", info.Stretches, stretch =>
        {
            json.WriteNumber("onset", stretch.Time.StartSeconds);
            json.WriteNumber("duration", stretch.Time.Seconds);
        });
        Objects("annotations", info.Annotations, note =>
        {
            json.WriteNumber("onset", note.OnsetSeconds);
            json.WriteNumber("duration", note.DurationSeconds);
            json.WriteString("text", note.Text);
        });
        Objects("seizure_notes", notes, read =>
        {
            json.WriteNumber("onset", read.Note.OnsetSeconds);
            json.WriteString("text", read.Annotation.Text);
            json.WriteString("read_as", JsonNamingPolicy.KebabCaseLower.ConvertName(read.Note.Use.ToString()));
        });
        Texts("soz", file.SozLabels);
        Texts("warnings", file.Warnings);
        json.WriteEndObject();
        json.Flush();
        output.WriteByte((byte)'\n');

        void Objects<T>(string name, IEnumerable<T> items, Action<T> write)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
            {
                json.WriteStartObject();
                write(item);
                json.WriteEndObject();
            }
            json.WriteEndArray();
        }

        void Texts(string name, IEnumerable<string> items)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
                json.WriteStringValue(item);
            json.WriteEndArray();
        }
    }
}
