using MathNet.Numerics.LinearAlgebra;
using SozMap.Contracts.Anatomy;

namespace SozMap.Localization.Methods.Contacts;

/// <summary>
/// The centre line of a shaft: the principal axis of its points, and a polynomial for how it bends away from that.
/// Places on it are millimetres along the principal axis. Beyond its points it runs straight on.
/// </summary>
internal sealed class Axis
{
    private const double UnitMm = 30;
    private readonly Point3 centre;
    private readonly Point3[] bend;

    private Axis(IReadOnlyList<Point3> points, IReadOnlyList<double> weights, int mostDegree)
    {
        var total = weights.Sum();
        centre = points.Select((point, i) => point * (weights[i] / total)).Aggregate((a, b) => a + b);
        Direction = Principal([.. points.Select((point, i) => (point - centre) * Math.Sqrt(weights[i]))]);
        var places = points.Select(Along).ToArray();
        var held = places.Where((_, i) => weights[i] >= 0.5).DefaultIfEmpty().ToList();
        From = held.Min();
        To = held.Max();
        var terms = 1 + Math.Min(Math.Min(mostDegree, points.Count / 3), DegreeFor(To - From));
        var design = Matrix<double>.Build.Dense(points.Count, terms, (i, power) =>
            Math.Sqrt(weights[i]) * Math.Pow(places[i] / UnitMm, power)
        );
        var offsets = Matrix<double>.Build.DenseOfRowArrays(
            points
                .Select((point, i) => (point - centre - (Direction * places[i])) * Math.Sqrt(weights[i]))
                .Select(offset => new[] { offset.X, offset.Y, offset.Z })
        );
        var normal = design.TransposeThisAndMultiply(design) + (1e-6 * Matrix<double>.Build.DenseIdentity(terms));
        bend =
        [
            .. normal
                .Solve(design.TransposeThisAndMultiply(offsets))
                .EnumerateRows()
                .Select(row => new Point3(row[0], row[1], row[2])),
        ];
    }

    public Point3 Direction { get; }

    public double From { get; }

    public double To { get; }

    public static Axis Straight(IReadOnlyList<Point3> points) => new(points, [.. points.Select(_ => 1.0)], 1);

    /// <summary>The longer the shaft, the more it may bend.</summary>
    public static Axis Bent(IReadOnlyList<Point3> points, IReadOnlyList<double>? weights = null) =>
        new(points, weights ?? [.. points.Select(_ => 1.0)], 3);

    public double Along(Point3 point) => (point - centre).Dot(Direction);

    public Point3 At(double place)
    {
        var within = Math.Clamp(place, From, To);
        var (offset, slope) = Bend(within);
        return centre + (Direction * place) + offset + (slope * (place - within));
    }

    public Point3 Tangent(double place) => (Direction + Bend(Math.Clamp(place, From, To)).Slope).Unit();

    public double Distance(Point3 point) => point.DistanceTo(At(Along(point)));

    /// <summary>How far a place lies past the nearer end; 0 between the ends.</summary>
    public double Beyond(double place) => Math.Max(0, Math.Max(From - place, place - To));

    private static int DegreeFor(double lengthMm) =>
        lengthMm switch
        {
            < 22 => 1,
            < 55 => 2,
            _ => 3,
        };

    private static Point3 Principal(Point3[] offsets)
    {
        var rows = Matrix<double>.Build.DenseOfRowArrays(
            offsets.Select(offset => new[] { offset.X, offset.Y, offset.Z })
        );
        var longest = rows.TransposeThisAndMultiply(rows).Evd(Symmetricity.Symmetric).EigenVectors.Column(2);
        return new(longest[0], longest[1], longest[2]);
    }

    private (Point3 Offset, Point3 Slope) Bend(double place)
    {
        // Horner's rule gives the polynomial and its derivative together.
        var scaled = place / UnitMm;
        var offset = default(Point3);
        var slope = default(Point3);
        for (var power = bend.Length - 1; power >= 0; power--)
        {
            slope = (slope * scaled) + offset;
            offset = (offset * scaled) + bend[power];
        }
        return (offset, slope / UnitMm);
    }
}
