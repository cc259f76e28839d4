using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Formats;
using SozMap.Imaging.Files;

namespace SozMap.Imaging.Inputs;

/// <summary>
/// The images that a localization's tables are checked against. Each is read only if a table needs it.
/// </summary>
/// <param name="t1">FreeSurfer's own if there is one.</param>
/// <param name="brain">A volume that is 0 outside the brain.</param>
/// <param name="ct">Stands in for the other two, to find the midline.</param>
internal sealed class Head(string? t1, string? brain, string? ct) : IHead
{
    /// <summary>A contact on the cortex or in a sulcus lies this near to a labelled voxel.</summary>
    private const double ReachMm = 3;
    private const int VoxelStride = 29;
    private readonly Lazy<Grid?> t1Grid = new(() => t1 is null ? null : VolumeFile.Read(t1).Grid);
    private readonly Lazy<Volume?> inside = new(() => brain is null ? null : VolumeFile.Read(brain));
    private double? midlineMm;

    public double MidlineMm =>
        midlineMm ??= (inside.Value ?? ((t1 ?? ct) is { } path ? VolumeFile.Read(path) : null)) is { } image
            ? MiddleX(image)
            : 0;

    /// <summary>
    /// FreeSurfer stores a conformed volume from right to left, from top to bottom and from back to front.
    /// </summary>
    private bool IsConformed =>
        t1Grid.Value is { ToWorld: var axes } grid
        && Math.Min(-axes.I.Unit().X, Math.Min(-axes.J.Unit().Z, axes.K.Unit().Y))
            > (grid.Nx == grid.Ny && grid.Ny == grid.Nz ? 0.8 : 1 - 1e-6);

    public Point3 SurfaceToScanner(Point3 surface) =>
        IsConformed
            ? t1Grid.Value!.SurfaceToWorld.Apply(surface)
            : throw new InputException(
                "A table is in FreeSurfer's surface RAS, which only the T1 as FreeSurfer conformed it can place"
                    + $"{(t1 is null ? "" : $", and {t1} is stored otherwise")}. "
                    + $"Give the subject with {SettingName.Freesurfer}, or its mri/T1.mgz with {SettingName.T1}."
            );

    /// <summary>A warning when the table's numbers fit the brain clearly better in another frame; else null.</summary>
    public string? BetterFrame(ElectrodeTable table)
    {
        if (inside.Value is not { } volume)
            return null;
        int Fitting(CoordinateFrame frame) =>
            table
                .Written.Zip(table.Contacts, (point, contact) =>
                    Fits(volume, point.ReadAs(frame).InScannerRas(this), contact)
                )
                .Count(fits => fits);
        Dictionary<string, CoordinateFrame> others = new()
        {
            ["ras"] = CoordinateFrame.ScannerRas,
            ["lps"] = CoordinateFrame.ScannerLps,
        };
        if (IsConformed)
            others["surface"] = CoordinateFrame.SurfaceRas;
        var asRead = Fitting(table.ReadAs);
        var best = others.MaxBy(other => Fitting(other.Value));
        var atBest = Fitting(best.Value);

        // A few outer contacts always lie in the skull, and any shift inwards would gain them.
        return atBest - asRead >= Math.Max(3, 0.08 * table.Contacts.Count) && atBest >= 0.85 * table.Contacts.Count
            ? $"The table fits the brain better in another frame: {atBest} of its {table.Contacts.Count} "
                + "contacts do as "
                + $"{best.Value}, and {asRead} as {table.ReadAs}, which was used. If it is in the former, give "
                + $"{SettingName.Space} {best.Key}."
            : null;
    }

    /// <summary>A depth contact lies in the brain, and that of a grid at its edge.</summary>
    private static bool Fits(Volume brain, Point3 position, Contact contact)
    {
        if (!(position.Length <= AnatomyLimits.CoordinateMm))
            return false;
        var reachMm = Regions.OnSurface(contact) ? 2 * ReachMm : ReachMm;
        var around = brain.Grid.Around(position, reachMm).Select(voxel => brain.Values[voxel.Index] > 0);
        return around.Contains(true) && (!Regions.OnSurface(contact) || around.Contains(false));
    }

    /// <summary>The middle of all that stands out from the background.</summary>
    private double MiddleX(Volume image)
    {
        var sample = Enumerable.Range(0, image.Values.Length / VoxelStride).Select(step => step * VoxelStride).ToList();
        var background = brain is null ? sample.Select(index => image.Values[index]).DefaultIfEmpty().Average() : 0;
        return sample
            .Where(index => image.Values[index] > background)
            .Select(index => image.Grid.Position(index).X)
            .DefaultIfEmpty()
            .Average();
    }
}
