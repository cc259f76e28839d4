using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;

namespace SozMap.SozStatistics.Methods.Counting;

/// <summary>One channel, through all the segments that have it.</summary>
internal sealed class ChannelHistory(int id, PlannedChannel planned)
{
    private readonly Votes<string> reasons = new();
    private readonly Votes<string> episodeReasons = new();
    private double episodeGoodSeconds;

    /// <summary>Its place in every <see cref="Tally"/>.</summary>
    public int Id => id;

    /// <summary>As first seen.</summary>
    public PlannedChannel Planned => planned;

    public string Name => planned.Name;

    /// <summary>Of interictal time.</summary>
    public double GoodSeconds { get; private set; }

    /// <summary>The good time, less its flat, clipped or missing stretches.</summary>
    public double LiveSeconds { get; private set; }

    public double BadSeconds => reasons.Total;

    public Votes<string> Cautions { get; } = new();

    /// <summary>
    /// The commonest, when it was bad for most of its interictal time or, having none, for most of the rest.
    /// </summary>
    public string? BadReason =>
        GoodSeconds + BadSeconds > 0
            ? BadSeconds > GoodSeconds
                ? reasons.Winner
                : null
            : episodeReasons.Total > episodeGoodSeconds
                ? episodeReasons.Winner
                : null;

    public void Add(PlannedChannel channel, Segment segment)
    {
        var seconds = segment.Core.Seconds;
        var interictal = segment.Purpose == SegmentPurpose.Interictal;
        if (channel.BadReason is { } reason)
            (interictal ? reasons : episodeReasons).Add(reason, seconds);
        else if (interictal)
        {
            GoodSeconds = GoodSeconds + seconds;
            LiveSeconds = LiveSeconds + channel.LiveSeconds(segment.Core);
        }
        else
            episodeGoodSeconds += seconds;
        if (channel.Caution is { } caution)
            Cautions.Add(caution, seconds);
    }
}

/// <summary>The channels of all recordings, matched by name whatever its case.</summary>
internal sealed class Roster
{
    private readonly Dictionary<string, ChannelHistory> byName = new(StringComparer.Ordinal);
    private readonly List<ChannelHistory> channels = [];
    private int firstPlanCount;

    public ChannelHistory this[int id] => channels[id];

    public ChannelHistory? Find(string name) =>
        byName.GetValueOrDefault(name)
        ?? channels.Find(channel => channel.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The id of each of the plan's channels.</summary>
    public int[] Add(CleaningPlan plan, Segment segment)
    {
        var ids = new int[plan.Channels.Count];
        for (var i = 0; i < ids.Length; i++)
        {
            var planned = plan.Channels[i];
            if (!byName.TryGetValue(planned.Name, out var history))
            {
                // Within one recording, names that differ only in case are different channels.
                history =
                    Find(planned.Name) is { } alike && !plan.Channels.Any(other => other.Name == alike.Name)
                        ? alike
                        : new(channels.Count, planned);
                if (history.Id == channels.Count)
                    channels.Add(history);
                byName[planned.Name] = history;
            }
            history.Add(planned, segment);
            ids[i] = history.Id;
        }
        firstPlanCount = firstPlanCount == 0 ? ids.Length : firstPlanCount;
        return ids;
    }

    /// <summary>As the first plan has them. Channels of later recordings join their electrodes.</summary>
    public ChannelHistory[] Ordered() =>
        channels.Count == firstPlanCount
            ? [.. channels]
            :
            [
                .. channels
                    .GroupBy(channel => channel.Planned.Electrode ?? channel.Name, StringComparer.OrdinalIgnoreCase)
                    .SelectMany(electrode => electrode.OrderBy(channel => channel.Planned.Number)),
            ];
}
