using System.Buffers;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using SozMap.Tables;

namespace SozMap.Formats.BrainVision;

/// <summary>A text header (.vhdr), markers (.vmrk) and binary samples (.eeg).</summary>
internal static class BrainVisionReader
{
    private const string Common = "Common Infos";

    public static bool Begins(byte[] head) =>
        TextFile.Guess(head.AsSpan(0, Math.Min(head.Length, 160))).TrimStart().Split('\n')[0] is var line
        && line.StartsWith("Brain", StringComparison.Ordinal)
        && line.Contains("Vision", StringComparison.Ordinal)
        && line.Contains("Header File", StringComparison.Ordinal);

    public static ISampleSource Read(Draft draft)
    {
        var header = new Ini(TextFile.Read(draft.Path));
        if (
            Word(Common, "DataFormat") is not (null or "BINARY")
            || Word(Common, "DataType") is not (null or "TIMEDOMAIN")
        )
            throw new InputException(
                $"{draft.Path} holds text or spectra. Export it again as binary time-domain data."
            );
        var coding = Word("Binary Infos", "BinaryFormat") switch
        {
            "INT_16" => new Coding(NumberKind.Signed, 2),
            "UINT_16" => Coding.Unsigned16,
            "INT_32" => new Coding(NumberKind.Signed, 4),
            "IEEE_FLOAT_32" => Coding.Float32,
            _ => throw new InvalidDataException(
                "its BinaryFormat is none of INT_16, UINT_16, INT_32 and IEEE_FLOAT_32"
            ),
        };
        coding = coding with
        {
            BigEndian = coding.Kind != NumberKind.Real && Word("Binary Infos", "UseBigEndianOrder") == "YES",
        };
        var count = Draft.ChannelCount((long)Number(Common, "NumberOfChannels"));
        var rateHz = Draft.Rate(Draft.Tidy(1e6 / Number(Common, "SamplingInterval")));
        Describe(draft, header, count, rateHz, coding);

        var file = draft.Open(
            Companion.Require(
                draft,
                header[Common, "DataFile"]
                    ?.Replace("$b", Path.GetFileNameWithoutExtension(draft.Path), StringComparison.Ordinal),
                ".eeg",
                "its samples"
            )
        );
        var offset = (long)Math.Clamp(Text.Number(header["Binary Infos", "DataOffset"]) ?? 0, 0, file.Length);
        var frames = new FrameSamples(coding, count);
        var whole = frames.Add(
            file,
            offset,
            Text.Number(header[Common, "DataPoints"]) is > 0 and var points ? (long)points : null
        );
        draft.Format = "BrainVision";
        draft.StretchCollector.StoredSeconds = frames.Frames / rateHz;
        Markers(draft, header[Common, "MarkerFile"], rateHz);
        switch (Word(Common, "DataOrientation"))
        {
            case "VECTORIZED":
                return whole
                    ? new Vectors(file, offset, frames.Frames, coding)
                    : throw new InvalidDataException("its data file is cut off, and holds one channel after another");
            case null or "MULTIPLEXED":
                if (!whole)
                    draft.WarnCutOff(draft.StretchCollector.StoredSeconds);
                return frames;
            default:
                throw new InvalidDataException("its DataOrientation is neither MULTIPLEXED nor VECTORIZED");
        }

        string? Word(string section, string key) => header[section, key]?.ToUpperInvariant();
        double Number(string section, string key) =>
            Text.Number(header[section, key]) ?? throw new InvalidDataException($"its header gives no {key}");
    }

    private static string[] Fields(string line, int count) =>
        [
            .. line.Split(',')
                .Select(field => field.Trim().Replace(@"\1", ",", StringComparison.Ordinal))
                .Concat(Enumerable.Repeat("", count))
                .Take(count),
        ];

    private static void Describe(Draft draft, Ini header, int count, double rateHz, Coding coding)
    {
        var lines = Enumerable
            .Range(1, count)
            .Select(number =>
                header["Channel Infos", $"Ch{number}"]
                ?? throw new InvalidDataException($"its header has no line for channel {number}")
            )
            .ToList();
        if (
            lines.FindIndex(line =>
                line.Split(',') is [_, _, [_, ..] whole, [>= '0' and <= '9', ..], ..] && whole.All(char.IsAsciiDigit)
            )
            is >= 0
                and var comma
        )
            throw new InputException(
                $"{draft.Path} gives the resolution of channel {comma + 1} with a decimal comma. Write it with a point."
            );
        var channels = lines.Select(line => Fields(line, 4)).ToList();
        var commonReference = channels.DistinctBy(fields => fields[1]).Count() == 1;
        foreach (var fields in channels)
        {
            var gain =
                fields[2].Length == 0
                    ? 1
                    : Text.Number(fields[2])
                        ?? throw new InvalidDataException($"the resolution of {Wording.Short(fields[0])} is no number");
            var bipolar =
                !commonReference
                && ContactName.Split(fields[0]) is not null
                && ContactName.Split(fields[1]) is not null;
            draft.Inputs.Add(
                new(
                    bipolar ? $"{fields[0]}-{fields[1]}" : fields[0],
                    rateHz,
                    coding.Format,
                    fields[3].Length > 0 ? fields[3] : Units.Microvolts,
                    gain,
                    gain * coding.Zero
                )
            );
        }
    }

    private static void Markers(Draft draft, string? stated, double rateHz)
    {
        if (Companion.Find(draft, stated, ".vmrk") is not { } path)
        {
            if (stated is [_, ..])
                draft.Warnings.Add(
                    "Its .vmrk file is missing, so it has no annotations, start time or gaps. Copy that file into the same folder."
                );
            return;
        }
        var markers = new Ini(LegacyText.Read(path))
            .Entries("Marker Infos")
            .Select(entry => Fields(entry.Value, 6))
            .Select(fields => (Fields: fields, Stored: (Text.Number(fields[2]) - 1) / rateHz ?? double.NaN))
            .Where(marker => double.IsFinite(marker.Stored))
            .OrderBy(marker => marker.Stored)
            .ToLookup(marker => marker.Fields[0] == "New Segment");
        DateTime? start = null;
        foreach (var (fields, stored) in markers[true])
        {
            var date = Text.Date(fields[5], "yyyyMMddHHmmssffffff");

            // Pauses are measured from the first segment that has a date.
            start ??= stored < Limits.RecordingSeconds ? date?.AddSeconds(-Math.Max(0, stored)) : null;
            if (stored <= 0)
                draft.Start = start;
            else
                draft.StretchCollector.Resume(stored, (date - start)?.TotalSeconds ?? 0);
        }
        foreach (var (fields, stored) in markers[false])
        {
            var text = fields[0] is "Comment" or "" ? fields[1] : $"{fields[0]}/{fields[1]}".TrimEnd('/');
            draft.AnnotateStored(stored, Text.Number(fields[3]) is > 1 and var size ? size / rateHz : 0, text);
        }
    }

    /// <summary>All of one channel, then all of the next.</summary>
    private sealed class Vectors(BinaryFile file, long offset, long samples, Coding coding) : ISampleSource
    {
        public void Read(SampleBlock block)
        {
            foreach (var channel in block.Channels)
            {
                var first = block.FirstSample(channel);
                var target = block.Bytes(channel).Length;
                var bytes = block.Bytes(channel)[..(int)Math.Clamp((samples - first) * coding.Bytes, 0, target)];
                block.Bytes(channel)[bytes.Length..].Clear();
                file.Read(offset + (((channel * samples) + first) * coding.Bytes), bytes);
                var spare = ArrayPool<byte>.Shared.Rent(bytes.Length);
                coding.Decode(bytes, spare).CopyTo(bytes);
                ArrayPool<byte>.Shared.Return(spare);
            }
        }
    }
}
