using SozMap.Contracts.Anatomy;

namespace SozMap.Localization.Methods.Contacts;

/// <summary>
/// Shares the metal among the shafts by a Gaussian mixture that starts from the Hough lines (Cai 2022), which untangles
/// shafts that touch. Departures: each component is a Gaussian about its own bent axis, and a uniform one takes the
/// metal that is near none.
/// </summary>
internal static class ShaftMixture
{
    private const int Rounds = 6;

    /// <summary>The uniform component is as dense as a shaft's is three standard deviations from its axis.</summary>
    private const double StrayDensity = 0.02;

    public static List<Axis> Fit(List<Point3> points, List<Axis> lines)
    {
        var components = lines.ConvertAll(axis => (Axis: axis, Variance: 0.5));
        for (var round = 0; round < Rounds; round++)
        {
            var members = components.ConvertAll(_ => new List<(Point3 Point, double Share)>());
            var densities = new double[components.Count];
            foreach (var point in points)
            {
                for (var k = 0; k < densities.Length; k++)
                    densities[k] = Density(components[k].Axis, components[k].Variance, point);
                var total = StrayDensity + densities.Sum();
                for (var k = 0; k < densities.Length; k++)
                {
                    if (densities[k] > 0.02 * total)
                        members[k].Add((point, densities[k] / total));
                }
            }
            components = [.. members.Where(held => held.Count(member => member.Share >= 0.5) >= 4).Select(Component)];
        }
        return components.ConvertAll(component => component.Axis);
    }

    private static double Density(Axis axis, double variance, Point3 point)
    {
        var across = axis.Distance(point);
        var beyond = axis.Beyond(axis.Along(point));
        return across > 4 || beyond > 4
            ? 0
            : Math.Exp(-((across * across) + (beyond * beyond)) / (2 * variance)) / variance;
    }

    private static (Axis Axis, double Variance) Component(List<(Point3 Point, double Share)> members)
    {
        var axis = Axis.Bent(members.ConvertAll(member => member.Point), members.ConvertAll(member => member.Share));
        var variance =
            members.Sum(member => member.Share * Math.Pow(axis.Distance(member.Point), 2))
            / (2 * members.Sum(member => member.Share));
        return (axis, Math.Clamp(variance, 0.15, 0.8));
    }
}
