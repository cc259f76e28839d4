using System.Text;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using static System.FormattableString;

namespace SozMap.Formats.BrainVision;

/// <summary>BrainVision Core Data Format 1.0, with 32-bit floats. Each stretch is a dated segment.</summary>
internal static class BrainVisionWriter
{
    public static void Write(
        string stem,
        Stream header,
        Stream markers,
        Stream samples,
        IRecording recording,
        WriteOptions options
    )
    {
        var info = recording.Info;
        var clock = recording.Info.Channels[0];
        string[] common = ["", "[Common Infos]", "Codepage=UTF-8", $"DataFile={stem}.eeg"];
        WriteLines(
            header,
            [
                "Brain Vision Data Exchange Header File Version 1.0",
                "; Written by SozMap",
                .. common,
                $"MarkerFile={stem}.vmrk",
                "DataFormat=BINARY",
                "DataOrientation=MULTIPLEXED",
                Invariant($"NumberOfChannels={info.Channels.Count}"),
                Invariant($"SamplingInterval={1e6 / clock.RateHz}"),
                "",
                "[Binary Infos]",
                "BinaryFormat=IEEE_FLOAT_32",
                "",
                "[Channel Infos]",
                .. info.Channels.Select(
                    (channel, index) =>
                        Invariant(
                            $"Ch{index + 1}={Escape(channel.Label)},,1,{channel.Unit switch { Units.Microvolts => "µV", "" => "n/a", var unit => Escape(unit) }}"
                        )
                ),
                "",
                "[Comment]",
            ]
        );
        var start = options.Start ?? (info.Stretches.Count > 1 ? Draft.UnknownDay : null);
        var segments = info.Stretches.Select(stretch =>
            Invariant(
                $"New Segment,,{clock.SampleAt(stretch.StoredStartSeconds) + 1},1,0{start?.AddSeconds(stretch.Time.StartSeconds):,yyyyMMddHHmmssffffff}"
            )
        );
        var notes = info.Annotations.Select(note =>
        {
            var position = clock.SampleAt(info.StoredAt(note.OnsetSeconds)) + 1;
            var length = Math.Max(1, clock.SampleAt(info.StoredDuration(note)));
            return Invariant($"{Kind(note.Text)},{position},{length},0");
        });
        WriteLines(
            markers,
            [
                "Brain Vision Data Exchange Marker File, Version 1.0",
                .. common,
                "",
                "[Marker Infos]",
                .. segments.Concat(notes).Select((line, index) => Invariant($"Mk{index + 1}={line}")),
            ]
        );
        recording.WriteFrames(samples, options);
    }

    private static string Kind(string text) =>
        text.Split('/', 2) is [("Stimulus" or "Response") and var type, var rest]
            ? $"{type},{Escape(rest)}"
            : $"Comment,{Escape(text)}";

    private static string Escape(string text) =>
        text.ReplaceLineEndings(" ").Replace(",", @"\1", StringComparison.Ordinal);

    private static void WriteLines(Stream stream, string[] lines) =>
        stream.Write(Encoding.UTF8.GetBytes(string.Join("\r\n", lines) + "\r\n"));
}
