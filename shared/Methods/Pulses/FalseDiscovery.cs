namespace SozMap.Methods.Pulses;

internal static class FalseDiscovery
{
    /// <summary>Benjamini and Hochberg's adjusted p-values, in the order given.</summary>
    public static double[] Adjust(IReadOnlyList<double> p)
    {
        var adjusted = new double[p.Count];
        var least = 1.0;
        var rank = p.Count;
        foreach (var i in Enumerable.Range(0, p.Count).OrderByDescending(i => p[i]))
            adjusted[i] = least = Math.Min(least, p[i] * p.Count / rank--);
        return adjusted;
    }
}
