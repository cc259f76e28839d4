using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Storage;
using SozMap.Timeline;

namespace SozMap.Pipeline;

/// <summary>An analysis's timeline in the store: a live feed's revisions, and the final one.</summary>
public static class StoredTimeline
{
    /// <summary>Revisions count down from here, so that the newest is listed first.</summary>
    private const long CeilingMs = 999_999_999_999;

    public static Task PutFinalTimelineAsync(
        this IArtefactStore store,
        AnalysisRef analysis,
        StayTimeline timeline,
        CancellationToken cancellation
    ) => store.PutJsonAsync(Keys.Timeline(analysis) + "0-final", timeline, cancellation);

    /// <summary>Appends a growing feed's timeline, unless it is the same as the last.</summary>
    public static async Task ReviseTimelineAsync(
        this IArtefactStore store,
        Analysis feed,
        StayTimeline timeline,
        CancellationToken cancellation
    )
    {
        var bytes = Json.ToBytes(timeline);
        if (await NewestAsync(store, feed.Ref, cancellation) is { } last && last.AsSpan().SequenceEqual(bytes))
            return;
        var reachMs = (long)(1000 * feed.Recordings.Sum(recording => recording.Info.StoredSeconds));
        await store.PutBlobAsync($"{Keys.Timeline(feed.Ref)}1-{CeilingMs - reachMs:D12}", bytes, cancellation);
    }

    /// <summary>
    /// The newest revision. An analysis that has none yet, or is from before timelines, has its notes read.
    /// </summary>
    public static async Task<StayTimeline> GetTimelineAsync(
        this IArtefactStore store,
        Analysis analysis,
        CancellationToken cancellation
    ) =>
        await NewestAsync(store, analysis.Ref, cancellation) is { } bytes
            ? Json.Parse<StayTimeline>(bytes)
            : TimelineReader.Read(Stay.Of(analysis), analysis.Settings, complete: false);

    /// <summary>The seizure or stimulus that a segment was cut for, as the timeline gave it then.</summary>
    internal static async Task<T> GetEpisodeAsync<T>(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        Func<StayTimeline, IReadOnlyList<T>> episodes,
        Func<T, string> digestOf,
        CancellationToken cancellation
    )
        where T : class
    {
        if (segment.EpisodeDigest is null)
        {
            var complete = segment.Purpose == SegmentPurpose.Stimulation;
            return episodes(TimelineReader.Read(Stay.Of(analysis), analysis.Settings, complete))[segment.Episode - 1];
        }
        await foreach (var key in store.KeysAsync(Keys.Timeline(analysis.Ref), cancellation))
        {
            var timeline = await store.GetJsonAsync<StayTimeline>(key, cancellation);
            var episode = episodes(timeline).ElementAtOrDefault(segment.Episode - 1);
            if (episode is not null && digestOf(episode) == segment.EpisodeDigest)
                return episode;
        }
        throw new MissingArtefactException(Keys.Timeline(analysis.Ref));
    }

    private static async Task<byte[]?> NewestAsync(
        IArtefactStore store,
        AnalysisRef analysis,
        CancellationToken cancellation
    ) =>
        await store.KeysAsync(Keys.Timeline(analysis), cancellation).FirstOrDefaultAsync(cancellation) is { } key
            ? await store.FindBlobAsync(key, cancellation)
            : null;
}
