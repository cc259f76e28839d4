using MathNet.Numerics;
using static System.Math;

namespace SozMap.Methods.Wavelet;

/// <summary>Of a sample that has been divided by its mean.</summary>
internal readonly record struct Summary(
    double Sd,
    double LogMean,
    double LogSd,
    double Least,
    double Greatest,
    double Unit
);

/// <summary>
/// A family of distributions. Parameters that must be positive are held as logarithms, so that the search is free.
/// </summary>
/// <param name="Name">In words.</param>
/// <param name="Start">
/// A first guess under which every value is possible; null when the family cannot hold the sample.
/// </param>
/// <param name="LogDensity">Makes the function for given parameters.</param>
/// <param name="Moments">Mean and variance, for the right-skewed families from which a threshold is taken.</param>
internal sealed record Family(
    string Name,
    Func<Summary, double[]?> Start,
    Func<double[], Summary, Func<double, double>> LogDensity,
    Func<double[], (double Mean, double Variance)>? Moments = null
);

/// <summary>The families that EPINETLAB tries, for values above zero.</summary>
internal static class Families
{
    private const double Never = double.NegativeInfinity;
    private static readonly double LogRootTau = Log(Tau) / 2;

    public static Family Normal { get; } =
        new("normal", s => [1, Log(s.Sd)], (p, _) => x => -LogRootTau - p[1] - (Square((x - p[0]) / Exp(p[1])) / 2));

    public static Family Gev { get; } =
        new(
            "generalised extreme value",
            s => [1 - (0.45 * s.Sd), Log(0.78 * s.Sd), 0.01],
            (p, _) =>
            {
                var scale = Exp(p[1]);
                var shape = Shape(p[2]);
                return x =>
                    1 + (shape * (x - p[0]) / scale) is > 0 and var t && shape > -1 && Log(t) is var log
                        ? -p[1] - ((1 + (1 / shape)) * log) - Exp(-log / shape)
                        : Never;
            },
            p =>
            {
                var scale = Exp(p[1]);
                var shape = Shape(p[2]);
                var first = shape < 1 ? SpecialFunctions.Gamma(1 - shape) : double.PositiveInfinity;
                return (
                    p[0] + (scale * (first - 1) / shape),
                    shape < 0.5
                        ? Square(scale / shape) * (SpecialFunctions.Gamma(1 - (2 * shape)) - Square(first))
                        : double.PositiveInfinity
                );
            }
        );

    /// <summary>Its threshold lies at the least value.</summary>
    public static Family Pareto { get; } =
        new(
            "generalised Pareto",
            s => [Log(1 - s.Least), 0.05],
            (p, s) =>
            {
                var scale = Exp(p[0]);
                var shape = Shape(p[1]);
                return x =>
                    x >= s.Least && shape > -1 && 1 + (shape * (x - s.Least) / scale) is > 0 and var t
                        ? -p[0] - ((1 + (1 / shape)) * Log(t))
                        : Never;
            }
        );

    /// <summary>The thirteen of the second artefact rule.</summary>
    public static IReadOnlyList<Family> ForScales { get; } =
    [
        Normal,
        Gev,
        Pareto,
        new(
            "gamma",
            s => [-2 * Log(s.Sd), 2 * Log(s.Sd)],
            (p, _) =>
            {
                var shape = Exp(p[0]);
                var scale = Exp(p[1]);
                var constant = -SpecialFunctions.GammaLn(shape) - (shape * p[1]);
                return x => constant + ((shape - 1) * Log(x)) - (x / scale);
            }
        ),
        new("logistic", s => [1, Log(0.55 * s.Sd)], (p, _) => x => LogLogistic((x - p[0]) / Exp(p[1])) - p[1]),
        new("uniform", _ => [], (_, s) => x => x >= s.Least && x <= s.Greatest ? -Log(s.Greatest - s.Least) : Never),
        new(
            "beta",
            s => s.Greatest * s.Unit < 1 ? [-2 * Log(s.Sd), Log((1 - s.Unit) / s.Unit) - (2 * Log(s.Sd))] : null,
            (p, s) =>
            {
                var a = Exp(p[0]);
                var b = Exp(p[1]);
                var constant =
                    Log(s.Unit)
                    - SpecialFunctions.GammaLn(a)
                    - SpecialFunctions.GammaLn(b)
                    + SpecialFunctions.GammaLn(a + b);
                return x =>
                    x * s.Unit < 1 ? constant + ((a - 1) * Log(x * s.Unit)) + ((b - 1) * Log(1 - (x * s.Unit))) : Never;
            }
        ),
        new(
            "Nakagami",
            s => [-2 * Log(2 * s.Sd), Log(1 + Square(s.Sd))],
            (p, _) =>
            {
                var shape = Exp(p[0]);
                var spread = Exp(p[1]);
                var constant = Log(2) + (shape * (p[0] - p[1])) - SpecialFunctions.GammaLn(shape);
                return x => constant + (((2 * shape) - 1) * Log(x)) - (shape * x * x / spread);
            }
        ),
        new(
            "inverse Gaussian",
            s => [0, -2 * Log(s.Sd)],
            (p, _) =>
                x => (p[1] / 2) - LogRootTau - (1.5 * Log(x)) - (Exp(p[1]) * Square((x / Exp(p[0])) - 1) / (2 * x)),
            p => (Exp(p[0]), Exp((3 * p[0]) - p[1]))
        ),
        new(
            "Birnbaum-Saunders",
            s => [s.LogMean, Log(s.LogSd)],
            (p, _) =>
            {
                var scale = Exp(p[0]);
                var shape = Exp(p[1]);
                return x =>
                    Sqrt(x / scale) is var root
                        ? Log((root + (1 / root)) / (2 * shape * x))
                            - LogRootTau
                            - (Square((root - (1 / root)) / shape) / 2)
                        : Never;
            },
            p => (Exp(p[0]) * (1 + (Exp(2 * p[1]) / 2)), Exp(2 * (p[0] + p[1])) * (1 + (1.25 * Exp(2 * p[1]))))
        ),
        new(
            "log-logistic",
            s => [s.LogMean, Log(0.55 * s.LogSd)],
            (p, _) => x => LogLogistic((Log(x) - p[0]) / Exp(p[1])) - p[1] - Log(x),
            p =>
            {
                var angle = PI * Exp(p[1]);
                var mean = angle < PI ? Exp(p[0]) * angle / Sin(angle) : double.PositiveInfinity;
                return (
                    mean,
                    angle < PI / 2
                        ? (Exp(2 * p[0]) * 2 * angle / Sin(2 * angle)) - Square(mean)
                        : double.PositiveInfinity
                );
            }
        ),
        new(
            "log-normal",
            s => [s.LogMean, Log(s.LogSd)],
            (p, _) => x => -LogRootTau - p[1] - Log(x) - (Square((Log(x) - p[0]) / Exp(p[1])) / 2),
            p => (Exp(p[0] + (Exp(2 * p[1]) / 2)), (Exp(Exp(2 * p[1])) - 1) * Exp((2 * p[0]) + Exp(2 * p[1])))
        ),
        new(
            "Weibull",
            s => [s.LogMean + (0.45 * s.LogSd), Log(1.28 / s.LogSd)],
            (p, _) => x => Exp(p[1]) * (Log(x) - p[0]) is var z ? p[1] - Log(x) + z - Exp(z) : Never,
            p =>
            {
                var first = SpecialFunctions.Gamma(1 + Exp(-p[1]));
                return (
                    Exp(p[0]) * first,
                    Exp(2 * p[0]) * (SpecialFunctions.Gamma(1 + (2 * Exp(-p[1]))) - Square(first))
                );
            }
        ),
    ];

    /// <summary>The eighteen that are fitted to kurtosis.</summary>
    public static IReadOnlyList<Family> All { get; } =
    [
        .. ForScales,
        new("exponential", _ => [], (_, _) => x => -x),
        new("Rayleigh", _ => [], (_, s) => x => Log(2 * x / (1 + Square(s.Sd))) - (x * x / (1 + Square(s.Sd)))),
        new(
            "extreme value",
            s => [1 + (0.45 * s.Sd), Log(s.Sd)],
            (p, _) => x => (x - p[0]) / Exp(p[1]) is var z ? z - Exp(z) - p[1] : Never
        ),
        new(
            "Rician",
            s => [-0.1, Log(s.Sd)],
            (p, _) =>
            {
                var centre = Exp(p[0]);
                var variance = Exp(2 * p[1]);
                return x =>
                    Log(x / variance)
                    - (((x * x) + Square(centre)) / (2 * variance))
                    + LogBessel(x * centre / variance);
            }
        ),
        new(
            "t location-scale",
            s => [1, Log(0.8 * s.Sd), Log(5)],
            (p, _) =>
            {
                var scale = Exp(p[1]);
                var freedom = Exp(Min(p[2], 12));
                var constant =
                    SpecialFunctions.GammaLn((freedom + 1) / 2)
                    - SpecialFunctions.GammaLn(freedom / 2)
                    - (Log(freedom * PI) / 2)
                    - p[1];
                return x => constant - ((freedom + 1) / 2 * Log(1 + (Square((x - p[0]) / scale) / freedom)));
            }
        ),
    ];

    private static double Square(double value) => value * value;

    /// <summary>The formulas divide by the shape, and are smooth through zero.</summary>
    private static double Shape(double shape) => Abs(shape) < 1e-4 ? 1e-4 : shape;

    private static double LogLogistic(double z) => -Abs(z) - (2 * Log(1 + Exp(-Abs(z))));

    /// <summary>Of the modified Bessel function of order zero, which itself overflows.</summary>
    private static double LogBessel(double z) =>
        z < 500 ? Log(SpecialFunctions.BesselI0(z)) : z - (Log(Tau * z) / 2) + (0.125 / z);
}
