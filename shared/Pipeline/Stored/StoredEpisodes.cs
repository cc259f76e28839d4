using System.Text.RegularExpressions;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Storage;

namespace SozMap.Pipeline;

/// <summary>
/// Reads the results of seizures and stimuli. Another analysis may have stored them under other numbers, since a file
/// that arrives late renumbers what follows it, so each gets the numbers of the segment that asks.
/// </summary>
public static partial class StoredEpisodes
{
    public static async Task<SeizureResult> GetSeizureResultAsync(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        CancellationToken cancellation
    )
    {
        var stored = await store.GetJsonAsync<SeizureResult>(WorkKeys.EpisodeResult(analysis, segment), cancellation);
        return stored with
        {
            Seizure = stored.Seizure with { Number = segment.Episode, Recording = segment.Recording },
            Warnings = [.. stored.Warnings.Select(text => SeizureName().Replace(text, $"Seizure {segment.Episode}"))],
        };
    }

    public static async Task<PulseResult> GetPulseResultAsync(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        CancellationToken cancellation
    )
    {
        var stored = await store.GetJsonAsync<PulseResult>(WorkKeys.EpisodeResult(analysis, segment), cancellation);
        return stored with { Run = stored.Run with { Number = segment.Episode, Recording = segment.Recording } };
    }

    [GeneratedRegex("^Seizure [0-9]+")]
    private static partial Regex SeizureName();
}
