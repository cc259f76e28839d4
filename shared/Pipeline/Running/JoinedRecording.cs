using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Timeline;

namespace SozMap.Pipeline;

/// <summary>The samples of the files that a segment reads, end to end. The source still owns the files.</summary>
internal sealed class JoinedRecording(SegmentFiles files, IReadOnlyList<IRecording> parts) : IRecording
{
    public RecordingInfo Info => files.Info;

    public void Read(SampleBlock block)
    {
        if (parts is [var only])
        {
            only.Read(block);
            return;
        }
        foreach (var input in block.Channels)
            block.Bytes(input).Clear();
        var startSeconds = 0.0;
        foreach (var (recording, part) in files.Numbers.Zip(parts))
        {
            Copy(recording, part, startSeconds, block);
            startSeconds += part.Info.StoredSeconds;
        }
    }

    public void Dispose() { }

    /// <summary>Reads in chunks, so that a seam costs little more memory than the block itself.</summary>
    private void Copy(int recording, IRecording part, double startSeconds, SampleBlock block)
    {
        var inputOf = new Dictionary<int, int>();
        foreach (var input in block.Channels)
        {
            if (files.InputIn(recording, input) is { } channel)
                inputOf[channel] = input;
        }
        if (inputOf.Count == 0)
            return;

        // The part and the whole may round a time to neighbouring samples.
        var slackSeconds = 1 / inputOf.Keys.Min(channel => part.Info.Channels[channel].RateHz);
        var wanted = new TimeRange(block.Stored.StartSeconds - startSeconds, block.Stored.EndSeconds - startSeconds)
            .Widen(slackSeconds)
            .Clip(new(0, part.Info.StoredSeconds));
        var stepSeconds = part.Info.ChunkSeconds();
        for (var from = wanted.StartSeconds; from < wanted.EndSeconds; from += stepSeconds)
        {
            var time = new TimeRange(from, from + stepSeconds).Clip(wanted);
            using var chunk = new SampleBlock(part.Info, time, inputOf.Keys);
            part.Read(chunk);
            foreach (var (channel, input) in inputOf)
            {
                var first = Info.Channels[input].SampleAt(startSeconds) + chunk.FirstSample(channel);
                CopyChannel(chunk, channel, block, input, first - block.FirstSample(input));
            }
        }
    }

    /// <summary>
    /// The chunk's first sample goes to <paramref name="at"/>, and what falls outside the block is dropped.
    /// </summary>
    private static void CopyChannel(SampleBlock chunk, int channel, SampleBlock block, int input, long at)
    {
        var skipped = (int)Math.Max(0, -at);
        var target = (int)Math.Max(0, at);
        var count = Math.Min(chunk.Count(channel) - skipped, block.Count(input) - target);
        if (count <= 0)
            return;
        var joined = block.Info.Channels[input];
        var width = joined.BytesPerSample;
        if (chunk.Info.Channels[channel].HasScaleOf(joined))
            chunk.Bytes(channel).Slice(skipped * width, count * width).CopyTo(block.Bytes(input)[(target * width)..]);
        else
            chunk.CopyPhysical(channel, block.Floats(input).Slice(target, count), skipped);
    }
}
