using SozMap.Contracts.Events;

namespace SozMap.Methods.Spikes;

/// <summary>A channel's spikes, found once for `spikes` and for the methods that need them.</summary>
/// <param name="Events">Spikes and what was rejected as one, in order.</param>
/// <param name="EvenPeakSeconds">The peaks, spikes or not, that beat as evenly as a heart.</param>
internal sealed record ChannelSpikes(List<DetectedEvent> Events, double[] EvenPeakSeconds)
{
    public static ChannelSpikes Of(ChannelSignal channel) =>
        channel.Shared(static signal => SpikeFinder.Find(signal, signal.Settings.Of<SpikeSettings>()));

    /// <summary>The event within a reach of a time, if any.</summary>
    public DetectedEvent? At(double seconds, double reachSeconds)
    {
        var low = 0;
        var high = Events.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Events[middle].EndSeconds + reachSeconds < seconds)
                low = middle + 1;
            else
                high = middle;
        }
        return low < Events.Count && Events[low].OnsetSeconds - reachSeconds <= seconds ? Events[low] : null;
    }
}
