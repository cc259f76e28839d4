using System.Globalization;
using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging.Files;

/// <summary>FreeSurfer's triangle surfaces, such as lh.pial.</summary>
internal static class FreeSurferSurface
{
    /// <summary>
    /// Takes the vertices to scanner RAS through the volume in the file's footer or, without one, through the subject's
    /// T1.
    /// </summary>
    public static Surface Read(Stream file, string name, Grid t1)
    {
        using var source = new ImageSource(file, name) { BigEndian = true };
        var bytes = new byte[8];
        source.Read(bytes.AsSpan(0, 3));
        if (bytes is not [255, 255, 254, ..])
            throw source.Problem(
                "is not a FreeSurfer triangle surface. Give the subject's folder as recon-all left it."
            );
        for (var (length, previous) = (0, 0); length < 4096 && (previous, bytes[0]) != ('\n', '\n'); length++)
        {
            previous = bytes[0];
            source.Read(bytes.AsSpan(0, 1));
        }
        source.Read(bytes);
        var vertices = source.Number<int>(bytes, 0);
        var faces = source.Number<int>(bytes, 4);
        if (vertices is < 3 or > AnatomyLimits.Vertices || faces is < 1 or > 2 * AnatomyLimits.Vertices)
            throw source.Problem(
                $"claims {vertices} vertices and {faces} triangles, "
                    + $"and SozMap takes up to {AnatomyLimits.Vertices:N0} vertices. Copy it again."
            );
        var surface = Checked(
            source.Numbers<float>(3 * vertices),
            Array.ConvertAll(source.Numbers<int>(3 * faces), index => (int)index),
            name
        );
        var footer = new byte[4096];
        source.ReadUpTo(footer);
        var inScannerRas = footer is [0, 0, 0, 2, 0, 0, 0, 1, ..];
        return inScannerRas
            ? surface
            : surface.Moved((FooterGrid(Encoding.Latin1.GetString(footer), source) ?? t1).SurfaceToWorld);
    }

    public static Surface Checked(float[] coordinates, int[] triangles, string name)
    {
        var vertices = coordinates.Length / 3;
        if (
            coordinates.Length % 3 != 0
            || triangles.Length % 3 != 0
            || triangles.Length == 0
            || triangles.Any(index => (uint)index >= vertices)
            || coordinates.Any(value => !(Math.Abs(value) <= AnatomyLimits.CoordinateMm))
        )
        {
            throw new InputException($"{name} is damaged: its triangles do not make a surface. Copy it again.");
        }
        return new([.. coordinates.Chunk(3).Select(xyz => new Point3(xyz[0], xyz[1], xyz[2]))], triangles);
    }

    private static Grid? FooterGrid(string footer, ImageSource source)
    {
        Point3 Field(string key) =>
            footer
                .Split('\n')
                .Select(line => line.Split(['=', ' ', '\0'], StringSplitOptions.RemoveEmptyEntries))
                .FirstOrDefault(words => words.Length == 4 && words[0] == key)
                ?.Skip(1)
                .Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out var value) ? value : double.NaN)
                .ToArray()
                is [var x, var y, var z]
                ? new(x, y, z)
                : new(double.NaN, 0, 0);
        var count = Field("volume");
        var size = Field("voxelsize");
        var toWorld =
            new Affine(Field("xras") * size.X, Field("yras") * size.Y, Field("zras") * size.Z, Field("cras"))
            * Affine.Shift(count / -2);
        return footer.Contains("valid = 1", StringComparison.Ordinal) && toWorld.Origin.IsFinite
            ? source.CheckedGrid((long)count.X, (long)count.Y, (long)count.Z, toWorld)
            : null;
    }
}
