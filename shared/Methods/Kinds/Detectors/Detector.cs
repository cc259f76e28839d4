using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Methods;

/// <summary>
/// One detector at work on one segment. It may report events anywhere in the padded time: those that start outside
/// the core or touch a channel's dead time are dropped afterwards, and the rest are sorted and grouped.
/// </summary>
public abstract class Detector(SegmentJob job) : IDisposable
{
    public SegmentJob Job => job;

    /// <summary>For each of the plan's channels, so that threads never share a list.</summary>
    public List<DetectedEvent>[] Events { get; } = [.. job.Signal.Plan.Channels.Select(_ => new List<DetectedEvent>())];

    /// <summary>For each of the plan's channels, the kinds of event that were looked for.</summary>
    public List<EventType>[] Sought { get; } = [.. job.Signal.Plan.Channels.Select(_ => new List<EventType>())];

    /// <summary>
    /// Worded alike in every segment, so that repeats can be dropped. Add only from <see cref="FinishAsync"/>.
    /// </summary>
    public List<string> Warnings { get; } = [];

    /// <summary>JSON of the detector's own, for its figures.</summary>
    public byte[]? Details { get; protected set; }

    /// <summary>Dead time shorter than this, such as a clipped peak, does not rule an event out.</summary>
    public virtual double ToleratedDeadSeconds => 0;

    /// <summary>Called once for each good channel that has a band, from several threads and in any order.</summary>
    public abstract void Examine(ChannelSignal channel, IReadOnlyList<Band> bands);

    /// <summary>Called after the last channel, for what needs them all.</summary>
    public virtual Task FinishAsync() => Task.CompletedTask;

    public virtual void Dispose() => GC.SuppressFinalize(this);
}
