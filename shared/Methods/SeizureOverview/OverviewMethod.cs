using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.SeizureOverview;

/// <summary>Sums a seizure up once its indices are known: clusters of like channels, and what the report draws.</summary>
public sealed class OverviewMethod : Method
{
    public override string Name => "full-band";

    public override int Version => 2;

    public override string Title => "Full-band clusters";

    public override string Citation => "Cai 2022";

    public override Type SettingsType => typeof(FullBandSettings);

    public override MethodScope Scope => MethodScope.Seizure;

    public override SettingsGroup Group => SettingsGroup.Ictal;

    public override IEnumerable<Method> Needs => MethodList.Indices;

    public static async Task<(SeizureResult Result, SeizureFigures Figures)> RunAsync(
        SeizureJob job,
        IReadOnlyList<IndexResult> results
    )
    {
        List<SeizureIndex> indices = [.. results.Select(result => result.Index).OfType<SeizureIndex>()];
        List<string> warnings = [.. Warnings(job).Concat(results.SelectMany(result => result.Warnings)).Distinct()];
        var result = new SeizureResult(job.Seizure, indices, await ClusterAsync(job, indices), warnings);
        var mapped = results.FirstOrDefault(one => one.MapDb is not null);
        return (result, await SeizurePictures.MakeAsync(job, result, mapped));
    }

    public override bool IsChosen(AnalysisSettings settings) => true;

    public override string Describe(AnalysisSettings settings) =>
        $"Channels were clustered by k-means on {settings.Of<FullBandSettings>().Components} principal components "
        + "of their spectrograms, as in BrainQuake.";

    private static IEnumerable<string> Warnings(SeizureJob job)
    {
        if (job.Channels.Count == 0)
            return [$"{job.Name} has no indices: every channel is bad in the time before it."];
        return job
            .Seizure.MarkedByHand.Select(mark => mark.Channel)
            .Except(job.Channels.Select(channel => channel.Name), StringComparer.OrdinalIgnoreCase)
            .Select(channel =>
                $"{job.Name}: {SettingName.ChannelOnset} names {channel}, which is no good channel of the montage, "
                + "and was not used. ictal.tsv lists the channels."
            );
    }

    private static async Task<FullBandClusters?> ClusterAsync(SeizureJob job, List<SeizureIndex> indices)
    {
        var channels = job.Channels;
        if (channels.Count < FullBand.FewestChannels)
            return null;
        var settings = job.Settings.Of<FullBandSettings>();
        settings = settings with { HighestHz = Math.Min(settings.HighestHz, SeizureJob.UsableShare * job.RateHz) };
        var features = await job.Workers.MapAsync(channels.Count, Features, job.Cancellation);

        // BrainQuake picks the cluster by its own index, so only the published ones may.
        var ranked = indices
            .Find(index => index.HasOnset && MethodList.Find(index.Method)?.Citation is not null)
            ?.Channels
            ?? [.. channels.Select(channel => new ChannelIndex(channel.Name, null, null))];
        return await job.Workers.RunAsync(() => FullBand.Cluster(features, ranked, settings), job.Cancellation);

        float[] Features(int row)
        {
            using var during = CleanExcerpt.Of(job.Target, channels[row].Index);
            return FullBand.Features(during, job.Seizure.Search, settings);
        }
    }
}
