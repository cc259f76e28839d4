using SozMap.Contracts.Anatomy;
using SozMap.Imaging.Files;

namespace SozMap.Imaging.Dicom;

/// <summary>
/// Parallel slices in order along their normal, and the upright, even grid that holds them. Only the slices' own
/// positions count:
/// scanners disagree on the sign of the gantry's tilt, and neither the slices' numbers nor their thickness say where
/// they lie.
/// </summary>
internal sealed class SliceStack
{
    /// <summary>Headers round positions, often to a tenth of a millimetre.</summary>
    private const double RoundingMm = 0.11;
    private const double SamePlaceMm = 0.02;

    /// <summary>
    /// Each slice's corner: in pixels across and down from the grid's, and in millimetres along the normal.
    /// </summary>
    private readonly Point3[] corners;

    /// <param name="parallel">At least two slices in different places.</param>
    /// <param name="name">Of the folder, for messages.</param>
    public SliceStack(IReadOnlyList<DicomSlice> parallel, string name)
    {
        var normal = parallel[0].Across.Cross(parallel[0].Down).Unit();
        Slices = InOrder(parallel, normal, name);
        var first = Slices[0];
        var toFirst = new Affine(first.Across, first.Down, normal, first.Corner).Inverse();
        var places = Slices.ConvertAll(slice => toFirst.Apply(slice.Corner));
        var driftMm = places.Max(place => ((first.Across * place.X) + (first.Down * place.Y)).Length);
        if (driftMm <= RoundingMm)
            places = places.ConvertAll(place => new Point3(0, 0, place.Z));

        var stepMm = places[^1].Z / (places.Count - 1);
        var isEven = places.Index().All(slice => Math.Abs(slice.Item.Z - (slice.Index * stepMm)) <= RoundingMm);
        var gapsMm = places.Zip(places.Skip(1), (below, above) => above.Z - below.Z).Order().ToList();
        if (isEven)
            places = [.. places.Select((place, index) => place with { Z = index * stepMm })];
        else
        {
            // One close pair, where two slabs meet, must not multiply the voxels.
            stepMm = Math.Max(gapsMm[0], gapsMm[gapsMm.Count / 2] / 3);
            Unevenness =
                $"has unevenly spaced slices, {gapsMm[0]:0.##} to {gapsMm[^1]:0.##} mm apart, "
                + "which were resampled. Check that none is missing.";
        }

        var low = places.Aggregate(Point3.Min);
        var start = new Point3(Math.Floor(low.X), Math.Floor(low.Y), 0);
        var extent = places.Aggregate(Point3.Max) - start;
        corners = [.. places.Select(place => place - start)];
        Grid = ImageSource.CheckedGrid(
            name,
            first.Columns + (long)Math.Min(Math.Ceiling(extent.X), int.MaxValue),
            first.Rows + (long)Math.Min(Math.Ceiling(extent.Y), int.MaxValue),
            (long)Math.Min((extent.Z / stepMm) + 1e-6, int.MaxValue) + 1,
            new(first.Across, first.Down, normal * stepMm, toFirst.Inverse().Apply(start))
        );
    }

    public List<DicomSlice> Slices { get; }

    public Grid Grid { get; }

    /// <summary>A warning whose subject is the image; null when the slices are evenly spaced.</summary>
    public string? Unevenness { get; }

    /// <summary>Interpolates linearly, which copies an upright, even series exactly.</summary>
    /// <param name="valuesOf">The pixels of the slice with an index. It is asked once for each, in order.</param>
    public Volume Fill(Func<int, float[]> valuesOf)
    {
        var values = new float[Grid.Count];
        var below = Shifted(0, valuesOf(0));
        var above = Shifted(1, valuesOf(1));
        var next = 1;
        for (var k = 0; k < Grid.Nz; k++)
        {
            var depthMm = k * Grid.VoxelMm.Z;
            while (depthMm > corners[next].Z + 1e-6 && next < corners.Length - 1)
            {
                next++;
                below = above;
                above = Shifted(next, valuesOf(next));
            }
            var share = (float)Math.Round((depthMm - corners[next - 1].Z) / (corners[next].Z - corners[next - 1].Z), 6);
            var plane = values.AsSpan(k * below.Length, below.Length);
            for (var index = 0; index < plane.Length; index++)
                plane[index] = (below[index] * (1 - share)) + (above[index] * share);
        }
        return new(Grid, values);
    }

    private static List<DicomSlice> InOrder(IReadOnlyList<DicomSlice> parallel, Point3 normal, string name)
    {
        List<DicomSlice> ordered = [];
        foreach (var slice in parallel.OrderBy(slice => slice.Corner.Dot(normal)))
        {
            if (ordered.Count == 0 || (slice.Corner - ordered[^1].Corner).Dot(normal) > SamePlaceMm)
                ordered.Add(slice);
        }

        // Slabs may share the slice where they meet. More repeats are echoes, phases or a second scan.
        return ordered.Count > 1 && ordered.Count >= 0.9 * parallel.Count
            ? ordered
            : throw new Contracts.InputException(
                $"{name} holds several volumes in one series: {parallel.Count} slices lie in {ordered.Count} places. "
                    + "Give a folder with the slices of one."
            );
    }

    /// <summary>A slice on the grid's rows and columns, with its darkest value where it does not reach.</summary>
    private float[] Shifted(int slice, float[] pixels)
    {
        var columns = Slices[slice].Columns;
        var rows = Slices[slice].Rows;
        if (columns == Grid.Nx && rows == Grid.Ny)
            return pixels;
        var plane = new float[Grid.Nx * Grid.Ny];
        Array.Fill(plane, pixels.Min());
        var corner = corners[slice];
        for (var j = (int)Math.Ceiling(corner.Y); j <= corner.Y + rows - 1 && j < Grid.Ny; j++)
        {
            var row = Math.Min((int)(j - corner.Y), rows - 2);
            var down = (float)(j - corner.Y - row);
            for (var i = (int)Math.Ceiling(corner.X); i <= corner.X + columns - 1 && i < Grid.Nx; i++)
            {
                var column = Math.Min((int)(i - corner.X), columns - 2);
                var across = (float)(i - corner.X - column);
                var at = column + (row * columns);
                var upper = float.Lerp(pixels[at], pixels[at + 1], across);
                var lower = float.Lerp(pixels[at + columns], pixels[at + columns + 1], across);
                plane[i + (j * Grid.Nx)] = float.Lerp(upper, lower, down);
            }
        }
        return plane;
    }
}
