using SozMap.Contracts.Ictal;
using SozMap.Methods;
using SozMap.Reporting.Page;
using SozMap.Tables;
using static System.FormattableString;

namespace SozMap.Reporting.Parts.Episodes;

/// <summary>How a seizure starts and spreads by the index that leads the score, in words and in spread.tsv.</summary>
internal static class SeizureSpread
{
    private const int MostNamed = 8;

    public static bool ShowsNoChange(SeizureResult result) => DefaultScore.LeadingIndex(result) is { HasOnset: false };

    /// <summary>As the tables spell it; null without an ictal change.</summary>
    public static string? PatternWord(SeizureResult result) =>
        DefaultScore.LeadingIndex(result)?.Pattern switch
        {
            OnsetPattern.Fast => "fast",
            OnsetPattern.RhythmicSpikes => "rhythmic-spikes",
            OnsetPattern.SlowRhythm => "slow-rhythm",
            _ => null,
        };

    public static string? PatternName(SeizureResult result) =>
        DefaultScore.LeadingIndex(result)?.Pattern switch
        {
            OnsetPattern.Fast => "fast activity",
            OnsetPattern.RhythmicSpikes => "rhythmic spikes",
            OnsetPattern.SlowRhythm => "a slow rhythm",
            _ => null,
        };

    /// <summary>Null without an ictal change.</summary>
    public static string? Describe(SeizureResult result)
    {
        if (DefaultScore.LeadingIndex(result) is not { HasOnset: true } index)
            return null;
        var leaders = SeizureAgreement.Leaders(result);
        var recruited = index.Channels.Where(one => one.OnsetSeconds is not null).OrderBy(one => one.OnsetSeconds);
        var startSeconds = recruited.First(one => leaders.Contains(one.Channel)).OnsetSeconds!.Value;
        var pattern = PatternName(result) is { } name ? $" with {name}" : "";
        var start = Invariant($"It starts at {startSeconds:0.##} s{pattern}, led by {Words.List(leaders, MostNamed)}.");
        var others = recruited
            .Where(one => !leaders.Contains(one.Channel))
            .Select(one => Invariant($"{one.Channel} ({one.OnsetSeconds - startSeconds:+0.0;−0.0} s)"))
            .ToList();
        var searchEnd = Invariant($"{result.Seizure.Search.EndSeconds:0.#} s");
        return others.Count == 0
            ? $"{start} No other channel is recruited by {searchEnd}."
            : $"{start} By {searchEnd} it has also recruited, later or more faintly, {Words.List(others, MostNamed)}.";
    }

    public static byte[] Table(IEnumerable<SeizureResult> results)
    {
        using var stream = new MemoryStream();
        using (var table = new TsvWriter(stream, "seizure_number", "channel", "onset", "latency", "recording"))
        {
            foreach (var result in results)
            {
                var channels = DefaultScore.LeadingIndex(result)?.Channels ?? [];
                var firstSeconds = channels.Min(channel => channel.OnsetSeconds);
                foreach (var channel in channels)
                {
                    table
                        .Whole(result.Seizure.Number)
                        .Text(channel.Channel)
                        .Number(channel.OnsetSeconds, 4)
                        .Number(channel.OnsetSeconds - firstSeconds, 4)
                        .Whole(result.Seizure.Recording)
                        .EndRow();
                }
            }
        }
        return stream.ToArray();
    }
}
