using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace SozMap.Methods.Wavelet;

/// <summary>A family with the parameters that make a sample most likely.</summary>
internal sealed record DistributionFit(Family Family, double[] Parameters, Summary Summary, double MeanLogLikelihood)
{
    /// <summary>
    /// A larger sample is pooled into this many bins, even in the logarithm, so that a fit's cost is bounded.
    /// </summary>
    private const int Bins = 96;

    private const double Impossible = 1e9;

    /// <summary>Null for a family from which no threshold is taken.</summary>
    public (double Mean, double Sd)? Moments =>
        Family.Moments?.Invoke(Parameters) is var (mean, variance)
            ? (mean * Summary.Unit, Math.Sqrt(variance) * Summary.Unit)
            : null;

    /// <summary>The family with the highest likelihood; null when the values, all above zero, hardly differ.</summary>
    public static DistributionFit? Best(IReadOnlyList<double> values, IEnumerable<Family> families)
    {
        if (
            values.Count < 3
            || values.Min() is not (> 0 and var least)
            || values.Max() is var greatest && greatest < least * 1.0001
        )
            return null;
        var unit = values.Average();
        var points =
            values.Count <= Bins
                ? values.Select(value => (Value: value / unit, Weight: 1.0 / values.Count)).ToArray()
                : Pool(values, least, greatest, unit);
        var logMean = points.Sum(point => point.Weight * Math.Log(point.Value));
        var summary = new Summary(
            Math.Sqrt(points.Sum(point => point.Weight * Math.Pow(point.Value - 1, 2))),
            logMean,
            Math.Sqrt(points.Sum(point => point.Weight * Math.Pow(Math.Log(point.Value) - logMean, 2))),
            Math.Min(least / unit, points.Min(point => point.Value)),
            Math.Max(greatest / unit, points.Max(point => point.Value)),
            unit
        );
        return families
            .Select(family => Fit(family, points, summary))
            .MaxBy(fit => fit?.MeanLogLikelihood ?? double.MinValue);
    }

    public double Density(double value) =>
        value > 0 ? Math.Exp(Family.LogDensity(Parameters, Summary)(value / Summary.Unit)) / Summary.Unit : 0;

    private static (double Value, double Weight)[] Pool(
        IReadOnlyList<double> values,
        double least,
        double greatest,
        double unit
    )
    {
        var sums = new double[Bins];
        var counts = new int[Bins];
        var width = Math.Log(greatest / least) / Bins;
        foreach (var value in values)
        {
            var bin = Math.Min((int)(Math.Log(value / least) / width), Bins - 1);
            sums[bin] += value;
            counts[bin]++;
        }
        return
        [
            .. Enumerable
                .Range(0, Bins)
                .Where(bin => counts[bin] > 0)
                .Select(bin => (sums[bin] / counts[bin] / unit, (double)counts[bin] / values.Count)),
        ];
    }

    private static DistributionFit? Fit(Family family, (double Value, double Weight)[] points, Summary summary)
    {
        if (family.Start(summary) is not { } best)
            return null;
        var lowest = double.MaxValue;
        Cost(best);
        try
        {
            if (best.Length > 0)
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(guess => Cost(guess.ToArray())),
                    CreateVector.DenseOfArray(best),
                    CreateVector.Dense(best.Length, 0.1),
                    1e-7,
                    400
                );
            }
        }
        catch (MaximumIterationsException)
        {
            // Some families reach their best only in a limit, as t does the normal. The best point seen stands.
        }
        return lowest < Impossible ? new(family, best, summary, -lowest - Math.Log(summary.Unit)) : null;

        double Cost(double[] parameters)
        {
            var density = family.LogDensity(parameters, summary);
            var cost = 0.0;
            foreach (var (value, weight) in points)
                cost -= weight * density(value);
            cost = double.IsFinite(cost) ? Math.Min(cost, Impossible) : Impossible;
            if (cost < lowest)
            {
                lowest = cost;
                best = parameters;
            }
            return cost;
        }
    }
}
