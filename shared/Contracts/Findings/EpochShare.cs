using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;

namespace SozMap.Contracts.Findings;

/// <summary>
/// A channel's share, from 0 to 1, of one detector's events in one segment: the epoch of Quitadamo 2018.
/// </summary>
public sealed record EpochShare(string Detector, string Channel, int Count, double Share)
{
    /// <summary>In order of detector and channel, for channels with events. Artefacts don't count.</summary>
    public static IEnumerable<EpochShare> Of(CleaningPlan plan, SegmentEvents events)
    {
        foreach (var run in events.Runs)
        {
            var counts = new int[plan.Channels.Count];
            foreach (var found in run.Events.Where(found => found.Type != EventType.Artefact))
                counts[found.Channel]++;
            double total = counts.Sum();
            for (var channel = 0; channel < counts.Length; channel++)
            {
                if (counts[channel] > 0)
                    yield return new(
                        run.Detector,
                        plan.Channels[channel].Name,
                        counts[channel],
                        counts[channel] / total
                    );
            }
        }
    }
}
