using SozMap.Contracts;
using SozMap.Formats.Reading;
using static SozMap.Formats.NihonKohden.NihonKohdenLayout;

namespace SozMap.Formats.NihonKohden;

/// <summary>Samples without a pause. <c>Frames</c> is null where they run to the end of the file.</summary>
internal sealed record DataBlock(long Offset, long? Frames, double RateHz, DateTime? Clock, int[] Codes)
{
    public string Layout => FormattableString.Invariant($"{RateHz} {string.Join(' ', Codes)}");

    /// <summary>A frame ends with an event word.</summary>
    public int FrameBytes => sizeof(ushort) * (Codes.Length + 1);
}

/// <summary>Finds the data blocks of an .EEG file.</summary>
internal static class NihonKohdenBlocks
{
    private const int SearchBytes = 1 << 18;

    /// <summary>The blocks that the file's tables list.</summary>
    public static List<DataBlock> Listed(HeaderReader header)
    {
        List<DataBlock> blocks = [];
        HashSet<long> seen = [];
        for (var control = 0; control < header.U8(TableCount); control++)
        {
            var table = header.U32(FirstSlot + (SlotBytes * control));
            var count =
                table > 0 && table + Control.FirstSlot < header.File.Length ? header.U8(table + Control.Count) : 0;
            for (var index = 0; index < count; index++)
            {
                var at = header.U32(table + Control.FirstSlot + (SlotBytes * index));
                if (at == 0 || !seen.Add(at))
                    continue;
                if (at + Block.FirstInput > header.File.Length && blocks.Count > 0)
                    return [.. blocks, blocks[^1] with { Offset = header.File.Length, Frames = 1 }];
                blocks.Add(OldBlock(header, at));
            }
        }
        return blocks;
    }

    /// <summary>
    /// The EEG-1200A layout keeps a listed block only for its rate and clock, and lists none of its pauses.
    /// </summary>
    public static List<DataBlock> Searched(string path, HeaderReader header, List<DataBlock> listed)
    {
        var second = header.U32(header.U32(Extended.FirstPointer) + Extended.SecondPointer);
        var first = header.U32(second + Extended.ThirdPointer);
        var starts = ScanCache.Find(path, header.File.Length, () => Search(header, first));
        if (listed.Count > starts.Count)
            throw new InputException(
                $"{path} is an EEG-1200A file that lists {listed.Count} blocks, of which SozMap finds {starts.Count}. "
                    + "Export it as EDF+."
            );
        List<DataBlock> blocks = [];
        foreach (var (index, at) in starts.Index())
        {
            var codes = Codes(header, at);
            var offset = at + Extended.FirstInput + (InputBytes * codes.Length);

            // The place of this rate is in doubt, so it is believed only if the first block confirms it.
            var statesRate = header.U32(first + Extended.RateHz) == listed[0].RateHz;
            var rateHz = statesRate ? Draft.Rate(header.U32(at + Extended.RateHz)) : listed[0].RateHz;
            var block = new DataBlock(offset, null, rateHz, ClockOf(header, at) ?? listed[0].Clock, codes);
            var isLast = index + 1 == starts.Count;
            blocks.Add(isLast ? block : block with { Frames = (starts[index + 1] - offset) / block.FrameBytes });
        }
        return blocks;
    }

    private static DataBlock OldBlock(HeaderReader header, long at)
    {
        var rateHz = Draft.Rate(header.U16(at + Block.RateHz) & Block.RateMask);
        var count = header.U8(at + Block.Inputs);
        var clock = Text.Date(Convert.ToHexString(header.Bytes(at + Block.Clock, Block.ClockBytes)), "yyMMddHHmmss");
        var codes = Enumerable.Range(0, count).Select(input => header.U8(at + Block.FirstInput + (InputBytes * input)));
        var frames = (long)(header.U32(at + Block.Tenths) * rateHz / 10);
        return new(at + Block.FirstInput + (InputBytes * count), frames, rateHz, clock, [.. codes]);
    }

    private static int[] Codes(HeaderReader header, long at) =>
        [
            .. Enumerable
                .Range(0, Draft.ChannelCount(header.U16(at + Extended.Inputs)))
                .Select(input => header.U16(at + Extended.FirstInput + (InputBytes * input))),
        ];

    private static DateTime? ClockOf(HeaderReader header, long at) =>
        Text.Date(header.Field(at + Extended.Clock, Extended.ClockBytes), "yyyyMMddHHmmss");

    private static List<long> Search(HeaderReader header, long first)
    {
        var buffer = new byte[SearchBytes];
        List<long> starts = [];
        for (long? at = first; at is { } start; at = Next(header, start, buffer))
            starts.Add(start);
        return starts;
    }

    /// <summary>
    /// Samples can spell the mark, so it counts only between two frames and with a version and a date.
    /// </summary>
    private static long? Next(HeaderReader header, long start, byte[] buffer)
    {
        var inputs = Draft.ChannelCount(header.U16(start + Extended.Inputs));
        var frameBytes = sizeof(ushort) * (inputs + 1);
        var samples = start + Extended.FirstInput + (InputBytes * inputs);
        for (var at = samples; at + BlockMark.Length <= header.File.Length; )
        {
            var bytes = buffer.AsSpan(0, (int)Math.Min(buffer.Length, header.File.Length - at));
            header.File.Read(at, bytes);
            for (var from = 0; bytes[from..].IndexOf(BlockMark) is >= 0 and var found; from += found + 1)
            {
                var mark = at + from + found;
                if ((mark - samples) % frameBytes == 0 && IsBlock(header, mark))
                    return mark;
            }
            at += bytes.Length - BlockMark.Length + 1;
        }
        return null;
    }

    private static bool IsBlock(HeaderReader header, long at) =>
        at + Extended.FirstInput <= header.File.Length
        && header.Bytes(at + Extended.Version, 2) is [2, 2]
        && ClockOf(header, at) is not null
        && header.U16(at + Extended.Inputs) is > 0 and <= Limits.Channels and var inputs
        && at + Extended.FirstInput + (InputBytes * inputs) <= header.File.Length;
}
