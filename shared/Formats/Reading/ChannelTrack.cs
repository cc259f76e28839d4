using SozMap.Contracts;

namespace SozMap.Formats.Reading;

/// <summary>Samples of one channel without a gap. <c>First</c> counts the channel's own stored samples.</summary>
internal readonly record struct SampleRun(double StartSeconds, long First, long Count);

/// <summary>A channel that has files and a clock of its own.</summary>
internal abstract class ChannelTrack(Input input)
{
    private double expectedSeconds;

    public Input Input => input;

    public List<SampleRun> Runs { get; } = [];

    public long Samples => Runs.Count == 0 ? 0 : Runs[^1].First + Runs[^1].Count;

    public TimeRange TimeOf(SampleRun run) => new(run.StartSeconds, run.StartSeconds + (run.Count / input.RateHz));

    /// <summary>
    /// Fills the bytes with stored values, from one of the channel's samples on. Threads may call it at once.
    /// </summary>
    public abstract void Read(long first, Span<byte> values);

    /// <summary>Adds the next samples. They follow a gap unless they start where the last ones ended.</summary>
    /// <param name="time">By the recorder's clock, which may drift against the sampling rate.</param>
    /// <param name="count">Of samples.</param>
    /// <param name="toleranceSeconds">The largest step of the clock that is no gap.</param>
    protected void Append(TimeRange time, long count, double toleranceSeconds)
    {
        if (count == 0)
            return;
        if (Runs.Count == 0)
            Runs.Add(new(time.StartSeconds, 0, count));
        else if (Math.Abs(time.StartSeconds - expectedSeconds) <= toleranceSeconds)
            Runs[^1] = Runs[^1] with { Count = Runs[^1].Count + count };
        else if (Runs.Count > StretchCollector.MostGaps)
            throw StretchCollector.TooManyGaps();
        else
            Runs.Add(new(Math.Max(time.StartSeconds, TimeOf(Runs[^1]).EndSeconds), Samples, count));
        expectedSeconds = time.EndSeconds;
    }
}
