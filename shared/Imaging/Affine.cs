using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging;

/// <summary>A linear map, given by where it takes each axis, and then a shift.</summary>
public readonly record struct Affine(Point3 I, Point3 J, Point3 K, Point3 Origin)
{
    public static Affine Identity { get; } = Scaling(1, 1, 1);

    public double Determinant => I.Dot(J.Cross(K));

    public static Affine operator *(Affine after, Affine first) =>
        new(after.Turn(first.I), after.Turn(first.J), after.Turn(first.K), after.Apply(first.Origin));

    public static Affine Scaling(double x, double y, double z) =>
        new(new(x, 0, 0), new(0, y, 0), new(0, 0, z), default);

    public static Affine Shift(Point3 by) => Identity with { Origin = by };

    /// <summary>A right-handed turn about a vector, by its length in radians.</summary>
    public static Affine Rotation(Point3 vector)
    {
        if (vector.Length < 1e-12)
            return Identity;
        var axis = vector.Unit();
        var (sin, cos) = Math.SinCos(vector.Length);
        Point3 Turned(Point3 v) => (v * cos) + (axis.Cross(v) * sin) + (axis * (axis.Dot(v) * (1 - cos)));
        return new(Turned(Identity.I), Turned(Identity.J), Turned(Identity.K), default);
    }

    /// <summary>From the twelve numbers of a matrix's first three rows.</summary>
    public static Affine FromRows(IReadOnlyList<double> m) =>
        new(new(m[0], m[4], m[8]), new(m[1], m[5], m[9]), new(m[2], m[6], m[10]), new(m[3], m[7], m[11]));

    public double[] ToRows() => [I.X, J.X, K.X, Origin.X, I.Y, J.Y, K.Y, Origin.Y, I.Z, J.Z, K.Z, Origin.Z];

    public Point3 Apply(Point3 point) => Turn(point) + Origin;

    /// <summary>Maps a direction, which the shift does not move.</summary>
    public Point3 Turn(Point3 v) =>
        new(
            (I.X * v.X) + (J.X * v.Y) + (K.X * v.Z),
            (I.Y * v.X) + (J.Y * v.Y) + (K.Y * v.Z),
            (I.Z * v.X) + (J.Z * v.Y) + (K.Z * v.Z)
        );

    /// <summary>Multiplies by the transpose, which takes a gradient back through the map.</summary>
    public Point3 PullBack(Point3 gradient) => new(I.Dot(gradient), J.Dot(gradient), K.Dot(gradient));

    public Affine Inverse()
    {
        var x = J.Cross(K) / Determinant;
        var y = K.Cross(I) / Determinant;
        var z = I.Cross(J) / Determinant;
        var linear = new Affine(new(x.X, y.X, z.X), new(x.Y, y.Y, z.Y), new(x.Z, y.Z, z.Z), default);
        return linear with { Origin = -linear.Turn(Origin) };
    }
}
