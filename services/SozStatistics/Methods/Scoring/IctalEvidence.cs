using SozMap.Contracts.Ictal;
using SozMap.SozStatistics.Methods.Counting;

namespace SozMap.SozStatistics.Methods.Scoring;

/// <summary>Seizures' indices as one value for each channel.</summary>
internal static class IctalEvidence
{
    /// <summary>The mean of some of a seizure's indices; null when no channel has an onset.</summary>
    public static double?[]? Of(
        IEnumerable<SeizureIndex> indices,
        Roster roster,
        ChannelHistory[] channels,
        Func<SeizureIndex, double> weight
    )
    {
        var rows = new List<double?[]>();
        foreach (var index in indices.Where(index => index.HasOnset))
        {
            var byId = new double?[channels.Length];
            foreach (var entry in index.Channels)
            {
                if (
                    roster.Find(entry.Channel) is { BadReason: null } channel
                    && entry.Index is { } value
                    && double.IsFinite(value)
                )
                    byId[channel.Id] = value * weight(index);
            }
            rows.Add(Array.ConvertAll(channels, channel => byId[channel.Id]));
        }
        return rows.Count == 0 ? null : Mean(rows, channels.Length);
    }

    /// <summary>For each channel, over the rows that have a value for it.</summary>
    public static double?[] Mean(IReadOnlyList<double?[]> rows, int channels)
    {
        var means = new double?[channels];
        for (var i = 0; i < channels; i++)
        {
            double sum = 0,
                count = 0;
            for (var row = 0; row < rows.Count; row++)
            {
                if (rows[row][i] is { } value)
                {
                    sum = sum + value;
                    count = count + 1;
                }
            }
            means[i] = count > 0 ? sum / count : null;
        }
        return means;
    }
}
