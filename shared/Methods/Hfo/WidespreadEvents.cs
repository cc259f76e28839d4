using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;

namespace SozMap.Methods.Hfo;

/// <summary>
/// Real HFOs span neighbouring contacts. What shows all over the head at once is muscle or equipment.
/// </summary>
internal static class WidespreadEvents
{
    private const int FewestChannels = 8;
    private const int FewestElectrodes = 3;

    /// <summary>Turns each oscillation in a crowd into an artefact.</summary>
    public static void Reject(List<DetectedEvent>[] events, IReadOnlyList<PlannedChannel> channels, double share)
    {
        var needed = Math.Max(FewestChannels, share * channels.Count(channel => channel.IsGood));
        var members = events
            .SelectMany(own => own.Select((found, place) => new Member(found, place)))
            .Where(member =>
                member.Event.Reason is ArtefactReason.None or ArtefactReason.Muscle
                && !member.Event.Traits.HasFlag(EventTraits.Continuous)
            )
            .OrderBy(member => member.Event.OnsetSeconds)
            .ToList();
        var open = new List<Member>();
        foreach (var member in members)
        {
            var onsetSeconds = member.Event.OnsetSeconds;
            open.RemoveAll(earlier => earlier.Event.EndSeconds < onsetSeconds);
            open.Add(member);
            if (
                open.Count < needed
                || open.DistinctBy(other => other.Event.Channel).Count() < needed
                || open.DistinctBy(other =>
                        channels[other.Event.Channel].Electrode ?? channels[other.Event.Channel].Name
                    )
                    .Count() < FewestElectrodes
            )
            {
                continue;
            }

            // A widespread discharge carries ripples on many channels too.
            foreach (
                var (found, place) in open.Where(other =>
                    other.Event.Reason == ArtefactReason.None && !other.Event.Traits.HasFlag(EventTraits.OnSpike)
                )
            )
                events[found.Channel][place] = found with
                {
                    Type = EventType.Artefact,
                    Reason = ArtefactReason.ManyChannels,
                    Confidence = float.NaN,
                };
        }
    }

    private sealed record Member(DetectedEvent Event, int Place);
}
