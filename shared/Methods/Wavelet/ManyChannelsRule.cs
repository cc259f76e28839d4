using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Wavelet;

/// <summary>
/// The first artefact rule of Quitadamo 2018: events that start on many channels at once, as muscle does. EPINETLAB
/// also deletes unrelated earlier events of the window, and ignores its own setting for the number of channels; this
/// does neither.
/// </summary>
internal static class ManyChannelsRule
{
    /// <summary>
    /// Takes the events of one band, of any detector. Those already rejected count towards the number.
    /// </summary>
    public static List<DetectedEvent> Judge(IEnumerable<DetectedEvent> events, WaveletSettings settings)
    {
        var ordered = events.OrderBy(found => (found.OnsetSeconds, found.Channel)).ToList();
        for (int first = 0, end = 0; first < ordered.Count; first++)
        {
            while (
                end < ordered.Count
                && ordered[end].OnsetSeconds <= ordered[first].OnsetSeconds + (settings.TogetherMs / 1000) + 1e-9
            )
                end++;
            if (
                end - first < settings.ManyChannels
                || ordered[first..end].DistinctBy(found => found.Channel).Count() < settings.ManyChannels
            )
                continue;
            for (var i = first; i < end; i++)
                ordered[i] = ordered[i] with { Type = EventType.Artefact, Reason = ArtefactReason.ManyChannels };
        }
        return ordered;
    }
}
