namespace SozMap.Contracts.Findings;

/// <summary>How tables spell findings.</summary>
public static class FindingWords
{
    public static string Word(this AreaRule rule) =>
        rule switch
        {
            AreaRule.TopN => "top-n",
            AreaRule.Tukey => "tukey",
            AreaRule.FuzzyCMeans => "fuzzy-c-means",
            AreaRule.KMeans => "k-means",
            _ => "kde",
        };

    public static string Word(this ScorePartKind kind) =>
        kind switch
        {
            ScorePartKind.SpikeRipple => "spike_ripple",
            ScorePartKind.FastRipple => "fast_ripple",
            ScorePartKind.Spike => "spike",
            ScorePartKind.Ripple => "ripple",
            ScorePartKind.Detector => "detector",
            _ => "ictal",
        };
}
