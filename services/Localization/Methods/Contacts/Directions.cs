using SozMap.Contracts.Anatomy;

namespace SozMap.Localization.Methods.Contacts;

internal static class Directions
{
    /// <summary>
    /// Evenly spread unit vectors on a Fibonacci spiral, from the top down: the first half cover a hemisphere.
    /// </summary>
    public static IEnumerable<Point3> Sphere(int count) =>
        Enumerable
            .Range(0, count)
            .Select(i =>
            {
                var z = 1 - ((2 * i) + 1.0) / count;
                var (sin, cos) = Math.SinCos(i * Math.PI * (3 - Math.Sqrt(5)));
                return new Point3(cos * Math.Sqrt(1 - (z * z)), sin * Math.Sqrt(1 - (z * z)), z);
            });

    /// <summary>
    /// Two unit vectors at right angles to a direction and to each other. The second points as far down as it can.
    /// </summary>
    public static (Point3 Level, Point3 Down) Across(Point3 direction)
    {
        var level = direction.Cross(Math.Abs(direction.Z) < 0.95 ? new(0, 0, 1) : new(0, 1, 0)).Unit();
        return (level, direction.Cross(level));
    }
}
