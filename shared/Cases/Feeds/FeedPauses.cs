using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Storage;

namespace SozMap.Cases;

/// <param name="Feed">The feed that takes the recording's next samples, or has taken its last.</param>
/// <param name="Paused">The recording as the feed before it ended; null for the first.</param>
public sealed record FeedInTurn(AnalysisRef Feed, RecordingInfo? Paused);

/// <summary>
/// Lets a feed go on after it has ended. The ended one keeps its report, and the next takes over its samples, and with
/// them all that was computed from them.
/// </summary>
public sealed class FeedPauses(IArtefactStore store, AnalysisCache analyses, Catalog catalog)
{
    /// <summary>Gives a new feed the whole pieces of the one before it, and what lies in them.</summary>
    public static Task TakeOverAsync(
        FeedLog next,
        RecordingInfo paused,
        PieceLayout layout,
        StoredSamples samples,
        CancellationToken cancellation
    )
    {
        const string Removed = "Retention has removed this feed's earlier samples. Send the whole recording instead.";
        samples.RequireUpTo(layout, paused.StoredSeconds, Removed);
        var seconds = (layout.Count(paused.StoredSeconds) - 1) * layout.Seconds;
        var stretches = paused.Stretches.Where(stretch => stretch.StoredStartSeconds < seconds);
        return next.AppendAsync(new([.. stretches], paused.Annotations), seconds, cancellation);
    }

    /// <param name="first">The recording's first feed.</param>
    /// <param name="layout">Of its pieces.</param>
    /// <param name="recordedSeconds">What the site has now; 0 from a client that cannot go on.</param>
    /// <param name="cancellation">Ends the search.</param>
    public async Task<FeedInTurn> FindAsync(
        AnalysisRef first,
        PieceLayout layout,
        double recordedSeconds,
        CancellationToken cancellation
    )
    {
        var turn = new FeedInTurn(first, null);
        while (await new FeedLog(store, turn.Feed).HasEndedAsync(cancellation))
        {
            var ended = (await analyses.GetAsync(turn.Feed, cancellation)).Recording(1).Info;
            var next = first with { Id = FeedLog.IdPrefix + Json.Digest<string[]>(["after", turn.Feed.Id]) };
            var hasGrown =
                recordedSeconds > ended.StoredSeconds && !layout.Reaches(ended.StoredSeconds, recordedSeconds);
            if (!hasGrown && !await catalog.ExistsAsync(next, cancellation))
                break;
            turn = new(next, ended);
        }
        return turn;
    }
}
