using SozMap.Contracts;
using SozMap.Contracts.Events;

namespace SozMap.Methods.Spikes;

/// <summary>`spikes`: what <see cref="SpikeFinder"/> finds, which `hfo` also needs, less the heartbeat.</summary>
internal sealed class SpikeDetector(SegmentJob job) : Detector(job)
{
    private readonly double[]?[] evenPeaks = new double[job.Signal.Plan.Channels.Count][];

    /// <summary>The tallest spikes are the ones that clip.</summary>
    public override double ToleratedDeadSeconds => 0.4;

    public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
    {
        var spikes = ChannelSpikes.Of(channel);
        Sought[channel.Index].Add(EventType.Spike);
        Events[channel.Index].AddRange(spikes.Events);
        evenPeaks[channel.Index] = spikes.EvenPeakSeconds;
    }

    public override async Task FinishAsync()
    {
        var settings = Job.Settings.Of<SpikeSettings>();
        if (settings.Band != new SpikeSettings().Band)
        {
            Warnings.Add(
                "The detector spikes is fitted to 0.7-70 Hz, so detection.spikes.band changes only the band in "
                    + "which the report shows spikes."
            );
        }
        if (!settings.RejectHeartbeat || !Array.Exists(Events, own => own.Count >= HeartRejection.FewestSpikes))
            return;
        var beats = await Job.Workers.RunAsync(() => HeartRejection.BeatSeconds(Job, evenPeaks), Job.Cancellation);
        foreach (var own in Events)
            HeartRejection.Apply(own, beats);
    }
}
