using SozMap.Contracts;
using SozMap.Contracts.Events;

namespace SozMap.Methods.Spikes;

/// <summary>`spikes`: what <see cref="SpikeFinder"/> finds, which `hfo` also needs.</summary>
internal sealed class SpikeDetector(SegmentJob job) : Detector(job)
{
    /// <summary>The tallest spikes are the ones that clip.</summary>
    public override double ToleratedDeadSeconds => 0.4;

    public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
    {
        Sought[channel.Index].Add(EventType.Spike);
        Events[channel.Index].AddRange(ChannelSpikes.Of(channel).Events);
    }
}
