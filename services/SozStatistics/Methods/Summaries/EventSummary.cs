using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.SozStatistics.Methods.Counting;

namespace SozMap.SozStatistics.Methods.Summaries;

/// <summary>
/// One detector's interictal candidates on one channel: the rejected ones counted, and the clearest of each kind kept.
/// </summary>
internal sealed class EventSummary(string detector)
{
    private const int KindCount = 4;
    private const int KeptOfAKind = 3;
    private readonly long[] rejected = new long[(int)Enum.GetValues<ArtefactReason>()[^1] + 1];
    private readonly ClearEvent?[] clearest = new ClearEvent?[KindCount * KeptOfAKind];

    public void Add(in DetectedEvent found, Placed placed)
    {
        if (found.Type == EventType.Artefact)
        {
            rejected[(int)found.Reason]++;
            return;
        }
        var kind =
            found.Type == EventType.Spike ? 2
            : (found.Traits & EventTraits.OnSpike) != 0 ? 0
            : found.Type == EventType.FastRipple ? 1
            : 3;
        var first = kind * KeptOfAKind;
        var end = (kind + 1) * KeptOfAKind;
        var place = end;
        while (place > first && (clearest[place - 1] is not { } kept || Clarity(found) > Clarity(kept.Event)))
            place--;
        if (place == end)
            return;
        Array.Copy(clearest, place, clearest, place + 1, end - place - 1);
        clearest[place] = new(placed.Result.Plan.Channels[found.Channel].Name, detector, placed.Segment, found);
    }

    public IEnumerable<ArtefactCount> Rejected(ChannelHistory channel)
    {
        for (var reason = 0; reason < rejected.Length; reason++)
        {
            if (rejected[reason] > 0)
                yield return new(channel.Name, detector, (ArtefactReason)reason, rejected[reason]);
        }
    }

    /// <summary>
    /// The clearest of each kind, weightiest kind first; then the second clearest of each, and so on.
    /// </summary>
    public static IEnumerable<ClearEvent> Clearest(IReadOnlyList<EventSummary> detectors, ChannelHistory channel)
    {
        for (var place = 0; place < KeptOfAKind; place++)
        {
            for (var kind = 0; kind < KindCount; kind++)
            {
                if (
                    detectors
                        .Select(summary => summary.clearest[(kind * KeptOfAKind) + place])
                        .FirstOrDefault(found => found is not null) is
                    { } clear
                )
                    yield return clear with
                    {
                        Channel = channel.Name,
                    };
            }
        }
    }

    private static float Clarity(in DetectedEvent found) =>
        float.IsNaN(found.SalienceDb) ? found.Amplitude : found.SalienceDb;
}
