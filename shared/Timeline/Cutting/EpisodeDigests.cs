using SozMap.Contracts;
using SozMap.Contracts.Ictal;

namespace SozMap.Timeline;

/// <summary>Digests for work keys. They leave out the numbers, which change when an earlier file arrives.</summary>
public static class EpisodeDigests
{
    public static string Of(Seizure seizure) => Json.Digest(seizure with { Number = 0, Recording = 0 });

    public static string Of(StimulusRun run) => Json.Digest(run with { Number = 0, Recording = 0 });
}
