using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Micromed;

/// <summary>Micromed System98 files with header type 4.</summary>
internal static class TrcReader
{
    public static bool Begins(byte[] head) =>
        head.AsSpan().StartsWith("* MICROMED"u8)
        || (head.Length > 200 && head.AsSpan(176).StartsWith("ORDER   "u8) && head.AsSpan(192).StartsWith("LABCOD"u8));

    public static ISampleSource Read(Draft draft)
    {
        var header = new HeaderReader(draft.Open(draft.Path));
        if (header.U8(175) != 4 || header.U16(150) != 0)
            throw new InputException(
                $"{draft.Path} is a compressed or old Micromed file (header type {header.U8(175)}). Export it again as uncompressed TRC or as EDF+."
            );
        var count = Draft.ChannelCount(header.U16(142));
        var coding = header.U16(148) is (1 or 2 or 4) and var bytes
            ? new Coding(NumberKind.Unsigned, bytes)
            : throw new InvalidDataException("its samples have an impossible size");
        for (var channel = 0; channel < count; channel++)
        {
            var code = header.U16(Zone(header, 0).Offset + (2 * channel));
            if (128 * (code + 1) > Zone(header, 1).Length)
                throw new InvalidDataException($"its header does not describe channel {channel + 1}");
            draft.Inputs.Add(Describe(header, Zone(header, 1).Offset + (128 * code), coding) with { Code = code });
        }
        var rateHz = draft.Inputs[0].RateHz;
        if (draft.Inputs.Any(input => input.RateHz != rateHz))
            throw new InputException(
                $"{draft.Path} is a Micromed file with several sampling rates, which SozMap does not read. Export it as EDF+."
            );
        var samples = new FrameSamples(coding, count);
        if (!samples.Add(header.File, header.U32(138)))
            draft.WarnCutOff(samples.Frames / rateHz);
        draft.Format = "Micromed TRC";
        draft.StretchCollector.StoredSeconds = samples.Frames / rateHz;
        draft.Start = Text.Date(
            $"{1900 + header.U8(130)}-{header.U8(129)}-{header.U8(128)} {header.U8(131)}:{header.U8(132)}:{header.U8(133)}",
            "yyyy-M-d H:m:s"
        );
        draft.Patient = new()
        {
            Name = $"{header.Field(64, 22)} {header.Field(86, 20)}".Trim(),
            Birth = Text.Date($"{1900 + header.U8(108)}-{header.U8(106)}-{header.U8(107)}", "yyyy-M-d"),
        };
        Cuts(draft, header, rateHz);
        Notes(draft, header, rateHz, samples.Frames);
        return samples;
    }

    private static (long Offset, long Length) Zone(HeaderReader header, int index) =>
        (header.U32(184 + (16 * index)), header.U32(188 + (16 * index)));

    private static IEnumerable<long> Entries(HeaderReader header, int zone, int bytes, int skipped = 0)
    {
        var (offset, length) = Zone(header, zone);
        if (offset + length > header.U32(138) && length > 1 << 20)
            throw new InvalidDataException("a table of its header has an impossible size");
        for (var at = offset + skipped; at + bytes <= offset + length; at += bytes)
            yield return at;
    }

    private static Input Describe(HeaderReader header, long at, Coding coding)
    {
        var positive = header.Field(at + 2, 6);
        var negative = header.Field(at + 8, 6);
        var label = negative is "G2" or "" || ContactName.Split(positive) is null ? positive : $"{positive}-{negative}";
        var gain =
            ((double)header.I32(at + 30) - header.I32(at + 26))
            / ((double)header.I32(at + 18) - header.I32(at + 14) + 1);
        var unit = (short)header.U16(at + 34) switch
        {
            -1 => "nV",
            0 => "uV",
            1 => "mV",
            2 => "V",
            100 => "%",
            101 => "bpm",
            _ => "",
        };
        var input = new Input(
            label,
            Draft.Rate(header.U16(146) * (double)Math.Max(1, header.U16(at + 44))),
            coding.Format,
            unit
        )
        {
            Type = unit == "" ? ChannelType.Misc : null,
        };
        return double.IsNormal(gain)
            ? input with
            {
                Gain = gain,
                Offset = (coding.Zero - (double)header.I32(at + 22)) * gain,
            }
            : input with
            {
                BadReason = "no range in the header",
            };
    }

    /// <summary>A reduced file lists, for each piece, where it lay in the whole recording and where it lies here.</summary>
    private static void Cuts(Draft draft, HeaderReader header, double rateHz)
    {
        var pieces = Entries(header, 4, 8)
            .Select(at => (Original: header.U32(at), Stored: header.U32(at + 4)))
            .Where((piece, index) => index == 0 || piece != (0, 0))
            .ToList();
        var origin = pieces is [{ Stored: 0 } first, ..] ? first.Original : 0;
        foreach (var (original, stored) in pieces)
            draft.StretchCollector.Resume(stored / rateHz, (original - origin) / rateHz);
    }

    private static void Notes(Draft draft, HeaderReader header, double rateHz, long frames)
    {
        foreach (var at in Entries(header, 2, 44))
            Note(header.U32(at), 0, header.Field(at + 4, 40));
        foreach (var at in Entries(header, 14, 6))
            Note(header.U32(at), 0, $"Trigger {header.U16(at + 4)}");

        // Each of the two event zones holds one name, then pairs of first and last sample.
        foreach (var zone in (int[])[12, 13])
        {
            foreach (var at in Entries(header, zone, 8, 64))
                Note(
                    header.U32(at),
                    header.U32(at + 4) - header.U32(at),
                    header.Field(Zone(header, zone).Offset, 64) is [_, ..] name ? name
                        : zone == 12 ? "Event A"
                        : "Event B"
                );
        }

        void Note(long sample, long length, string text)
        {
            if (sample > 0 && sample < frames)
                draft.Annotate(draft.StretchCollector.ToTime(sample / rateHz), length / rateHz, text);
        }
    }
}
