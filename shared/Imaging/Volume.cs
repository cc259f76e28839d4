using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging;

/// <summary>An image, in the storage order of its file. Every value is finite.</summary>
public sealed record Volume(Grid Grid, float[] Values)
{
    public float Nearest(Point3 world, float outside = 0) =>
        Grid.Find(world) is >= 0 and var index ? Values[index] : outside;

    /// <summary>By trilinear interpolation.</summary>
    public float At(Point3 world, float outside = 0) => AtVoxel(Grid.ToVoxel.Apply(world), outside);

    public float AtVoxel(Point3 at, float outside)
    {
        var nx = Grid.Nx;
        var ny = Grid.Ny;
        var nz = Grid.Nz;
        if (!(at.X >= -0.5 && at.Y >= -0.5 && at.Z >= -0.5 && at.X <= nx - 0.5 && at.Y <= ny - 0.5 && at.Z <= nz - 0.5))
            return outside;
        var i = Math.Min((int)at.X, nx - 2);
        var j = Math.Min((int)at.Y, ny - 2);
        var k = Math.Min((int)at.Z, nz - 2);
        var x = Math.Clamp((float)(at.X - i), 0, 1);
        var y = Math.Clamp((float)(at.Y - j), 0, 1);
        var z = Math.Clamp((float)(at.Z - k), 0, 1);
        var v = Values;
        var below = i + (nx * (j + (ny * k)));
        var above = below + (nx * ny);
        return Mix(
            Mix(Mix(v[below], v[below + 1], x), Mix(v[below + nx], v[below + nx + 1], x), y),
            Mix(Mix(v[above], v[above + 1], x), Mix(v[above + nx], v[above + nx + 1], x), y),
            z
        );
    }

    public Volume Moved(Affine move) => this with { Grid = Grid.Moved(move) };

    public Volume Resampled(Grid target, float outside)
    {
        var values = new float[target.Count];
        var toSource = Grid.ToVoxel * target.ToWorld;
        for (int k = 0, index = 0; k < target.Nz; k++)
        {
            for (var j = 0; j < target.Ny; j++)
            {
                var start = toSource.Apply(new(0, j, k));
                for (var i = 0; i < target.Nx; i++)
                    values[index++] = AtVoxel(start + (toSource.I * i), outside);
            }
        }
        return new(target, values);
    }

    private static float Mix(float from, float to, float share) => from + ((to - from) * share);
}
