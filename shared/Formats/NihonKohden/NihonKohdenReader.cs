using System.Globalization;
using System.Text;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using SozMap.Tables;

namespace SozMap.Formats.NihonKohden;

/// <summary>Samples (.EEG) in the EEG-1100 or EEG-1200A layout, with electrode names (.21E), the patient (.PNT) and the log (.LOG).</summary>
internal static class NihonKohdenReader
{
    private const double StepMicrovolts = 0.09765625;
    private const double DcStepMillivolts = 0.3663;
    private static readonly string[] Signatures = ["EEG-1100", "EEG-1200", "EEG-2100", "QI-403A", "DAE-2100"];

    /// <summary>All of a recording's files begin alike. Only the one with samples has a data block.</summary>
    public static bool Begins(byte[] head) =>
        Signed(head) && head.Length > 6147 && head.AsSpan(6142).StartsWith("\u0001TIME"u8);

    public static bool Signed(byte[] head) =>
        Signatures.Any(Encoding.Latin1.GetString(head, 0, Math.Min(16, head.Length)).StartsWith);

    public static ISampleSource Read(Draft draft)
    {
        var header = new HeaderReader(draft.Open(draft.Path));
        var extended = header.Field(0, 16).StartsWith("EEG-1200", StringComparison.Ordinal) && header.U32(1006) != 0;
        var blocks = Blocks(header);
        if (blocks.Count == 0)
            throw new InvalidDataException("it holds no samples");
        if (extended)
            blocks = [Extended(draft, header, blocks)];

        // A recorder starts a new block whenever its inputs or its rate are changed.
        var main = blocks.GroupBy(block => block.Layout).MaxBy(group => group.Sum(block => block.Frames ?? 1))?.First()
            ?? blocks[0];
        var samples = new FrameSamples(Coding.Unsigned16, Draft.ChannelCount(main.Codes.Length) + 1);
        var elapsed = new StretchCollector();
        var whole = true;
        var before = 0.0;
        foreach (var block in blocks)
        {
            var seconds = (block.Clock - main.Clock)?.TotalSeconds ?? 0;
            if (block.Layout == main.Layout)
            {
                var stored = samples.Frames / main.RateHz;
                draft.StretchCollector.Resume(stored, seconds);
                whole &= samples.Add(header.File, block.Offset, block.Frames);
                seconds = draft.StretchCollector.ToTime(stored);
            }
            elapsed.Resume(before, seconds - FirstSeconds());
            before += (block.Frames ?? 0) / block.RateHz;
        }
        draft.Format = extended ? "Nihon Kohden EEG-1200A" : "Nihon Kohden EEG-1100";
        draft.Start = main.Clock;
        draft.StretchCollector.StoredSeconds = samples.Frames / main.RateHz;
        if (!whole)
            draft.WarnCutOff(draft.StretchCollector.StoredSeconds);
        if (blocks.Count(block => block.Layout != main.Layout) is > 0 and var others)
            draft.Warnings.Add(
                $"{others} of its {blocks.Count} blocks have other inputs or another rate, and are left out. Export them as EDF+ to analyse them."
            );
        Describe(draft, main);
        Patient(draft);
        Log(draft, stored => elapsed.ToTime(stored) + FirstSeconds());
        return samples;

        double FirstSeconds() => (blocks[0].Clock - main.Clock)?.TotalSeconds ?? 0;
    }

    private static List<Block> Blocks(HeaderReader header)
    {
        List<Block> blocks = [];
        HashSet<long> seen = [];
        for (var control = 0; control < header.U8(145); control++)
        {
            var table = header.U32(146 + (20 * control));
            for (var index = 0; table > 0 && table < header.File.Length - 18 && index < header.U8(table + 17); index++)
            {
                var at = header.U32(table + 18 + (20 * index));
                if (at == 0 || !seen.Add(at))
                    continue;
                if (at + 39 > header.File.Length && blocks.Count > 0)
                    return [.. blocks, blocks[^1] with { Offset = header.File.Length, Frames = 1 }];
                var rateHz = Draft.Rate(header.U16(at + 26) & 0x3FFF);
                var count = header.U8(at + 38);
                var clock = Text.Date(Convert.ToHexString(header.Bytes(at + 20, 6)), "yyMMddHHmmss");
                var codes = Enumerable.Range(0, count).Select(channel => header.U8(at + 39 + (10 * channel))).ToArray();
                blocks.Add(
                    new(at + 39 + (10 * count), (long)(header.U32(at + 28) * rateHz / 10), rateHz, clock, codes)
                );
            }
        }
        return blocks;
    }

    /// <summary>The newer layout keeps the old block only for its rate and clock. Its own count of frames is unreliable.</summary>
    private static Block Extended(Draft draft, HeaderReader header, List<Block> blocks)
    {
        if (blocks.Count > 1)
            throw new Contracts.InputException(
                $"{draft.Path} is an EEG-1200A file of {blocks.Count} blocks, which SozMap does not read. Export it as EDF+."
            );
        var at = header.U32(header.U32(header.U32(1006) + 18) + 20);
        var codes = Enumerable
            .Range(0, Draft.ChannelCount(header.U16(at + 68)))
            .Select(channel => header.U16(at + 72 + (10 * channel)))
            .ToArray();
        return blocks[0] with { Offset = at + 72 + (10 * codes.Length), Frames = null, Codes = codes };
    }

    private static void Describe(Draft draft, Block block)
    {
        var names = new Ini(
            Decode(TextFile.Bytes(Companion.Require(draft, null, ".21E", "the names of its electrodes")))
        );
        foreach (var code in block.Codes)
        {
            var key = code.ToString("0000", CultureInfo.InvariantCulture);
            var label = names["ELECTRODE", key] is [_, ..] name ? name : names["REFERENCE", key] ?? "";

            // The code, never the name, says which amplifier an input goes through.
            draft.Inputs.Add(
                code is (>= 42 and <= 73) or 76 or 77
                    ? new(label, block.RateHz, SampleFormat.Sixteen, "mV", DcStepMillivolts)
                    {
                        Type = AuxiliaryNames.FromName(ContactName.Clean(label)) ?? ChannelType.Dc,
                    }
                    : new(label, block.RateHz, SampleFormat.Sixteen, Units.Microvolts, StepMicrovolts)
            );
        }
    }

    private static HeaderReader? Optional(Draft draft, string extension, long leastBytes, string loss)
    {
        if (
            Companion.Find(draft.Path, extension) is { } path
            && draft.Open(path) is var file
            && file.Length >= leastBytes
        )
            return new(file);
        draft.Warnings.Add(
            $"Its {extension} file is missing or cut off, so {loss}. Copy that file into the same folder."
        );
        return null;
    }

    private static void Patient(Draft draft)
    {
        if (Optional(draft, ".PNT", 1642, "the patient's name cannot be taken out of annotations") is not { } file)
            return;
        draft.Patient = new()
        {
            Id = file.Field(1540, 10),
            Name = Field(file.Bytes(1582, 20)),
            Birth = Text.Date(file.Field(1632, 10), "yyyy/MM/dd"),
        };
        draft.Start ??= Text.Date(file.Field(64, 14), "yyyyMMddHHmmss");
    }

    /// <summary>A second table, 22 slots on, holds each entry's fraction of a second and the rest of its text.</summary>
    private static void Log(Draft draft, Func<double, double> toTime)
    {
        if (Optional(draft, ".LOG", 1024, "it has no annotations") is not { } log)
            return;
        try
        {
            for (var index = 0; index < log.U8(145); index++)
            {
                var table = log.U32(146 + (20 * index));
                var second = index < 21 ? log.U32(146 + (20 * (index + 22))) : 0;
                var count = log.U8(table + 18);
                var paired =
                    second > 0 && second + 20 + (45 * count) <= log.File.Length && log.U8(second + 18) == count;
                for (var entry = 20; entry < 20 + (45 * count); entry += 45)
                {
                    if (Text.Number(log.Field(table + entry + 20, 6)) is not { } clock)
                        continue;
                    var fraction = paired ? Text.Number($"0.{log.Field(second + entry + 24, 6)}") ?? 0 : 0;
                    var text = Field([.. log.Bytes(table + entry, 20), .. paired ? log.Bytes(second + entry, 20) : []]);
                    draft.Annotate(
                        toTime(
                            (Math.Floor(clock / 10_000) * 3600)
                                + (Math.Floor(clock / 100) % 100 * 60)
                                + (clock % 100)
                                + fraction
                        ),
                        0,
                        text
                    );
                }
            }
        }
        catch (InvalidDataException)
        {
            draft.Warnings.Add("Its .LOG file is damaged, so some annotations are missing. Copy that file again.");
        }
    }

    private static string Field(ReadOnlySpan<byte> bytes) =>
        Decode(bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes).Trim();

    /// <summary>Japanese sites write Shift-JIS, whose characters mostly begin with a byte that Latin text hardly uses.</summary>
    private static string Decode(ReadOnlySpan<byte> bytes) =>
        !System.Text.Unicode.Utf8.IsValid(bytes)
        && bytes.ContainsAnyInRange((byte)0x81, (byte)0x9F)
        && Text.CodePage(932).GetString(bytes) is var japanese
        && !japanese.Contains('\u30FB', StringComparison.Ordinal)
        && japanese.Count(character => character >= '\u3040') > 1
            ? japanese
            : TextFile.Guess(bytes);

    private sealed record Block(long Offset, long? Frames, double RateHz, DateTime? Clock, int[] Codes)
    {
        public string Layout => FormattableString.Invariant($"{RateHz} {string.Join(' ', Codes)}");
    }
}
