using System.Globalization;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging;

namespace SozMap.Localization.Methods.Anatomy;

/// <summary>
/// Says what each contact lies in. Cai 2022 counts the eight voxels around it equally; here the nearer count for more, so there are no ties.
/// </summary>
/// <param name="atlas">In the contacts' frame.</param>
/// <param name="names">Of the atlas's labels.</param>
/// <param name="depths">Millimetres below the brain's surface.</param>
internal sealed class Labeller(Volume? atlas, IReadOnlyDictionary<int, string> names, Volume? depths)
{
    /// <summary>A depth contact in a sulcus records the cortex beside it.</summary>
    private const double DepthReachMm = 2;

    /// <summary>A grid lies on the cortex, which sinks under it.</summary>
    private const double SurfaceReachMm = 10;

    public Contact Label(Contact contact)
    {
        var at = contact.Position;
        var onSurface = Regions.OnSurface(contact);
        var reach = onSurface ? SurfaceReachMm : DepthReachMm;
        var code = onSurface ? 0 : Commonest(at);
        code = code != 0 ? code : Nearest(at, reach, onSurface);
        if (code != 0)
            return contact with { Label = Name(code), Tissue = Regions.TissueOf(Name(code)) };
        var kept = atlas is null ? contact : contact with { Label = null, Tissue = Tissue.Unknown };
        return depths?.At(at, float.MinValue) < -reach ? kept with { Tissue = Tissue.Outside } : kept;
    }

    private string Name(int code) => names.GetValueOrDefault(code) ?? code.ToString(CultureInfo.InvariantCulture);

    private int Commonest(Point3 position)
    {
        if (atlas is null)
            return 0;
        var at = atlas.Grid.ToVoxel.Apply(position);
        var votes = new SortedDictionary<int, double>();
        for (var corner = 0; corner < 8; corner++)
        {
            var i = (int)Math.Floor(at.X) + (corner & 1);
            var j = (int)Math.Floor(at.Y) + ((corner >> 1) & 1);
            var k = (int)Math.Floor(at.Z) + (corner >> 2);
            var code = atlas.Grid.Contains(i, j, k) ? (int)atlas.Values[atlas.Grid.Index(i, j, k)] : 0;
            votes[code] =
                votes.GetValueOrDefault(code)
                + ((1 - Math.Abs(at.X - i)) * (1 - Math.Abs(at.Y - j)) * (1 - Math.Abs(at.Z - k)));
        }
        return votes.MaxBy(vote => vote.Value).Key;
    }

    private int Nearest(Point3 position, double reachMm, bool cortexOnly) =>
        atlas is null
            ? 0
            : atlas
                .Grid.Around(position, reachMm)
                .Where(voxel => atlas.Values[voxel.Index] != 0)
                .OrderBy(voxel => voxel.Position.DistanceTo(position))
                .Select(voxel => (int)atlas.Values[voxel.Index])
                .FirstOrDefault(code => !cortexOnly || Regions.TissueOf(Name(code)) is Tissue.Grey or Tissue.Unknown);
}
