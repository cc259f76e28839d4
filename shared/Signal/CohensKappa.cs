namespace SozMap.Signal;

/// <summary>How far two raters agree on yes or no beyond chance (Cohen 1960).</summary>
public static class CohensKappa
{
    /// <summary>From the counts of items that each said yes to. Null when chance alone gives full agreement.</summary>
    public static double? Of(double both, double firstOnly, double secondOnly, double neither)
    {
        var total = both + firstOnly + secondOnly + neither;
        var chanceYes = (both + firstOnly) * (both + secondOnly);
        var chanceNo = (neither + firstOnly) * (neither + secondOnly);
        var chance = (chanceYes + chanceNo) / (total * total);
        var observed = (both + neither) / total;
        return chance < 1 ? (observed - chance) / (1 - chance) : null;
    }
}
