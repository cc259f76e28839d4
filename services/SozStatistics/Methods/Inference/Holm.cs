namespace SozMap.SozStatistics.Methods.Inference;

/// <summary>Holm's step-down adjustment, which bounds the chance of any false finding in a family of tests.</summary>
internal static class Holm
{
    public static double?[] Adjust(IReadOnlyList<double?> family)
    {
        var order = Ranks.Descending(family);
        var adjusted = new double?[family.Count];
        var most = 0.0;
        for (var left = order.Length; left > 0; left--)
            adjusted[order[left - 1]] = most = Math.Max(most, Math.Min(1, left * family[order[left - 1]]!.Value));
        return adjusted;
    }
}
