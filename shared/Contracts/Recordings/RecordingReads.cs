namespace SozMap.Contracts.Recordings;

public static class RecordingReads
{
    /// <summary>One channel in its unit, over a range of stored time; all of it when that is null.</summary>
    public static float[] ReadPhysical(this IRecording recording, int channel, TimeRange? stored = null)
    {
        using var block = new SampleBlock(recording.Info, stored ?? new(0, recording.Info.StoredSeconds), [channel]);
        recording.Read(block);
        var values = new float[block.Count(channel)];
        block.CopyPhysical(channel, values);
        return values;
    }

    /// <summary>A time as programs count it that know no gaps. One inside a gap moves to the next sample.</summary>
    public static double StoredAt(this RecordingInfo info, double seconds) =>
        info.StretchAt(seconds)?.ToStored(seconds)
        ?? info.Stretches.FirstOrDefault(stretch => stretch.Time.StartSeconds > seconds)?.StoredStartSeconds
        ?? seconds - info.Seconds + info.StoredSeconds;

    /// <summary>A note's duration without the gaps inside it.</summary>
    public static double StoredDuration(this RecordingInfo info, Annotation note) =>
        info.Stretches.Count > 1 && note.DurationSeconds > 0
            ? Math.Round(info.StoredAt(note.OnsetSeconds + note.DurationSeconds) - info.StoredAt(note.OnsetSeconds), 9)
            : note.DurationSeconds;

    public static void CopyPhysical(this SampleBlock block, int channel, Span<float> values, int first = 0)
    {
        var info = block.Info.Channels[channel];
        if (info.Format == SampleFormat.Sixteen)
        {
            var stored = block.Shorts(channel).Slice(first, values.Length);
            for (var index = 0; index < stored.Length; index++)
                values[index] = (float)((stored[index] * info.Gain) + info.Offset);
        }
        else
        {
            var stored = block.Floats(channel).Slice(first, values.Length);
            for (var index = 0; index < stored.Length; index++)
                values[index] = (float)((stored[index] * info.Gain) + info.Offset);
        }
    }

    /// <summary>Seconds of all channels that make about four million samples.</summary>
    public static double ChunkSeconds(this RecordingInfo info) =>
        Math.Max(1, Math.Floor((1 << 22) / Math.Max(1, info.Channels.Sum(channel => channel.RateHz))));

    /// <summary>All stored samples in order. Each block is valid until the next.</summary>
    public static IEnumerable<SampleBlock> Chunks(this IRecording recording, CancellationToken cancellation)
    {
        var step = recording.Info.ChunkSeconds();
        var end = recording.Info.StoredSeconds;
        for (double start = 0; start < end; start += step)
        {
            cancellation.ThrowIfCancellationRequested();
            using var block = new SampleBlock(recording.Info, new(start, Math.Min(start + step, end)));
            recording.Read(block);
            yield return block;
        }
    }
}
