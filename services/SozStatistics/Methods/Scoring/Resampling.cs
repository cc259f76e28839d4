using SozMap.Contracts.Findings;
using SozMap.Contracts.Settings;
using SozMap.SozStatistics.Methods.Areas;
using SozMap.SozStatistics.Methods.Counting;

namespace SozMap.SozStatistics.Methods.Scoring;

/// <summary>A seeded bootstrap of the score over blocks of segments and over seizures.</summary>
internal static class Resampling
{
    private const int FewestBlocks = 3;

    /// <summary>
    /// Each channel's 95% interval and its share of resamples in the headline area; null when there is too little to
    /// resample.
    /// </summary>
    public static (Interval? Interval, double? AreaShare)[]? Run(
        Evidence evidence,
        Scorer scorer,
        double?[] scores,
        StatisticsSettings settings
    )
    {
        var blocks = evidence.Blocks;
        var seizures = scorer.Seizures;
        var rounds = settings.Score.Resamples;
        var overTime = blocks.Count >= FewestBlocks && scorer.Terms.Count > 0;
        if (rounds == 0 || !(overTime || seizures.Count > 1))
            return null;

        var random = new Random(1);
        var drawn = new Tally();
        var inArea = new int[scores.Length];
        var samples = Array.ConvertAll(scores, _ => new double?[rounds]);
        for (var round = 0; round < rounds; round++)
        {
            // Drawing one fewer than there are undoes the bootstrap's bias towards narrow intervals in small samples.
            drawn.Clear();
            for (var i = 1; overTime && i < blocks.Count; i++)
                drawn.Add(blocks[random.Next(blocks.Count)]);
            var picked = new List<double?[]>();
            while (picked.Count < seizures.Count - (seizures.Count > 1 ? 1 : 0))
                picked.Add(seizures[random.Next(seizures.Count)]);

            var resampled = scorer.Score(overTime ? drawn : evidence.Interictal, picked, null, evidence.Interictal);
            for (var i = 0; i < scores.Length; i++)
                samples[i][round] = resampled[i];
            foreach (var channel in AreaRules.Select(settings.Focus.Rule, resampled, settings.Areas))
                inArea[channel]++;
        }

        var results = new (Interval?, double?)[scores.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            if (scores[i] is { } score && Ranks.Sorted(samples[i]) is [_, ..] sorted)
                results[i] = (
                    new(Math.Min(score, Ranks.Quantile(sorted, 0.025)), Math.Max(score, Ranks.Quantile(sorted, 0.975))),
                    (double)inArea[i] / rounds
                );
        }
        return results;
    }
}
