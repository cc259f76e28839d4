using SozMap.Contracts.Anatomy;
using SozMap.Imaging;

namespace SozMap.Localization.Methods.Contacts;

/// <summary>
/// Cai 2022's repeated centre of mass. Departures: the window is a Gaussian in millimetres and not a cube of voxels, so
/// the result does not snap to the grid; and voxels are shared with the contacts of other shafts.
/// </summary>
internal static class Centring
{
    private const double SigmaMm = 1;

    /// <summary>
    /// Finds a contact's centre. Along the shaft, the centre moves by no more than <paramref name="slackMm"/>, or it
    /// would slide through fused contacts.
    /// </summary>
    public static Point3 Centre(Volume ct, Point3 start, Point3 tangent, double slackMm, IReadOnlyList<Point3> rivals)
    {
        var voxels = ct
            .Grid.Around(start, 3.4)
            .Select(voxel => (voxel.Position, Value: (double)ct.Values[voxel.Index]))
            .ToList();
        var floor = 0.15 * voxels.Select(voxel => voxel.Value).DefaultIfEmpty().Max();
        voxels.RemoveAll(voxel => voxel.Value <= floor);
        var centre = start;
        for (var pass = 0; pass < 12; pass++)
        {
            var moment = default(Point3);
            var mass = 0.0;
            foreach (var (position, value) in voxels)
            {
                var own = Window(position, centre);
                var ownShare = rivals.Count == 0 ? 1 : own / (own + rivals.Sum(rival => Window(position, rival)));
                var weight = (value - floor) * own * ownShare;
                moment += position * weight;
                mass += weight;
            }
            if (!(mass > 0))
                break;
            var along = ((moment / mass) - start).Dot(tangent);
            centre = (moment / mass) - (tangent * (along - Math.Clamp(along, -slackMm, slackMm)));
        }
        return centre;
    }

    private static double Window(Point3 position, Point3 centre) =>
        Math.Exp(-(position - centre).Dot(position - centre) / (2 * SigmaMm * SigmaMm));
}
