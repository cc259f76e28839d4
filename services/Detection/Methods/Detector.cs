using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Detection.Methods;

/// <summary>One segment's detection: what every detector is given.</summary>
internal sealed record DetectionJob(
    CleanSegment Signal,
    Segment Segment,
    AnalysisSettings Analysis,
    Workers Workers,
    CancellationToken Cancellation
)
{
    public DetectionSettings Settings => Analysis.Detection;
}

/// <summary>
/// One detector at work on one segment. It may report events anywhere in the padded time: those that start outside
/// the core or touch a channel's dead time are dropped afterwards, and the rest are sorted and grouped.
/// </summary>
internal abstract class Detector(DetectionJob job) : IDisposable
{
    public DetectionJob Job => job;

    /// <summary>For each of the plan's channels, so that threads never share a list.</summary>
    public List<DetectedEvent>[] Events { get; } = [.. job.Signal.Plan.Channels.Select(_ => new List<DetectedEvent>())];

    /// <summary>For each of the plan's channels, the kinds of event that were looked for.</summary>
    public List<EventType>[] Sought { get; } = [.. job.Signal.Plan.Channels.Select(_ => new List<EventType>())];

    /// <summary>Worded alike in every segment, so that repeats can be dropped. Add only from <see cref="FinishAsync"/>.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>JSON of the detector's own, for its figures.</summary>
    public byte[]? Details { get; protected set; }

    /// <summary>Its bands, as set. A channel is examined in those that its sampling rate allows.</summary>
    public abstract IReadOnlyList<Band> Bands { get; }

    /// <summary>Whether `--band` replaces <see cref="Bands"/>.</summary>
    public virtual bool SeeksOscillations => true;

    /// <summary>Dead time shorter than this, such as a clipped peak, does not rule an event out.</summary>
    public virtual double ToleratedDeadSeconds => 0;

    /// <summary>Called once for each good channel that has a band, from several threads and in any order.</summary>
    public abstract void Examine(ChannelSignal channel, IReadOnlyList<Band> bands);

    /// <summary>Called after the last channel, for what needs them all.</summary>
    public virtual Task FinishAsync() => Task.CompletedTask;

    public virtual void Dispose() { }
}
