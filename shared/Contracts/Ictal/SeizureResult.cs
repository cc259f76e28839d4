namespace SozMap.Contracts.Ictal;

/// <param name="Channel">Its name in the montage.</param>
/// <param name="OnsetSeconds">Null when it never crosses its threshold.</param>
/// <param name="Index">From 0 to 1, and 0 without an onset; null when no channel has one, since nothing is ranked then.</param>
public sealed record ChannelIndex(string Channel, double? OnsetSeconds, double? Index);

/// <summary>One epileptogenicity index of one seizure.</summary>
/// <param name="Method">The name of the index.</param>
/// <param name="Channels">Every good channel, in the montage's order.</param>
/// <param name="IsDiffuse">Many channels start together, so the leader means little.</param>
/// <param name="IsSlow">The leaders show little fast activity, which the published indices presume.</param>
public sealed record SeizureIndex(string Method, IReadOnlyList<ChannelIndex> Channels, bool IsDiffuse, bool IsSlow)
{
    /// <summary>How the leaders start; null for an index that does not say, and without an onset.</summary>
    public OnsetPattern? Pattern { get; init; }

    public bool HasOnset => Channels.Any(channel => channel.OnsetSeconds is not null);
}

/// <summary>BrainQuake's grouping of channels by their spectrograms.</summary>
/// <param name="Clusters">Each a list of channels, the largest first.</param>
/// <param name="Chosen">The index of the cluster that holds the leaders of the energy index; null when none does.</param>
public sealed record FullBandClusters(IReadOnlyList<IReadOnlyList<string>> Clusters, int? Chosen);

/// <summary>What Ictal stores for a seizure segment.</summary>
/// <param name="Seizure">What was analysed.</param>
/// <param name="Indices">The methods that the sampling rate and the length allow.</param>
/// <param name="FullBand">Null with too few channels.</param>
/// <param name="Warnings">Each names the seizure.</param>
public sealed record SeizureResult(
    Seizure Seizure,
    IReadOnlyList<SeizureIndex> Indices,
    FullBandClusters? FullBand,
    IReadOnlyList<string> Warnings
);
