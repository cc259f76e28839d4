using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging;

/// <summary>Where voxels lie. The first index runs fastest, and a voxel's index names its centre.</summary>
public sealed class Grid(int nx, int ny, int nz, Affine toWorld)
{
    public int Nx { get; } = nx;

    public int Ny { get; } = ny;

    public int Nz { get; } = nz;

    /// <summary>From voxel indices to scanner RAS millimetres.</summary>
    public Affine ToWorld { get; } = toWorld;

    public Affine ToVoxel { get; } = toWorld.Inverse();

    public int Count => Nx * Ny * Nz;

    public Point3 VoxelMm => new(ToWorld.I.Length, ToWorld.J.Length, ToWorld.K.Length);

    public double VoxelMm3 => Math.Abs(ToWorld.Determinant);

    /// <summary>The field of view along its longest axis.</summary>
    public double WidestMm => Math.Max(Nx * VoxelMm.X, Math.Max(Ny * VoxelMm.Y, Nz * VoxelMm.Z));

    /// <summary>From FreeSurfer's surface RAS, which ignores where and how the head lay, to scanner RAS.</summary>
    public Affine SurfaceToWorld
    {
        get
        {
            var toSurface = new Affine(new(-VoxelMm.X, 0, 0), new(0, 0, -VoxelMm.Y), new(0, VoxelMm.Z, 0), default);
            return ToWorld * (toSurface * Affine.Shift(new Point3(Nx, Ny, Nz) / -2)).Inverse();
        }
    }

    public int Index(int i, int j, int k) => i + (Nx * (j + (Ny * k)));

    public Point3 Position(int index) => ToWorld.Apply(new(index % Nx, index / Nx % Ny, index / (Nx * Ny)));

    public bool Contains(int i, int j, int k) => (uint)i < (uint)Nx && (uint)j < (uint)Ny && (uint)k < (uint)Nz;

    /// <summary>The index of the voxel that holds a point, or -1.</summary>
    public int Find(Point3 world)
    {
        var at = ToVoxel.Apply(world);
        var i = (int)Math.Floor(at.X + 0.5);
        var j = (int)Math.Floor(at.Y + 0.5);
        var k = (int)Math.Floor(at.Z + 0.5);
        return Contains(i, j, k) ? Index(i, j, k) : -1;
    }

    /// <summary>The voxels whose centres lie within a distance of a point.</summary>
    public IEnumerable<(int Index, Point3 Position)> Around(Point3 world, double radiusMm)
    {
        var centre = ToVoxel.Apply(world);
        var back = ToVoxel;
        var reach =
            new Point3(
                back.PullBack(new(1, 0, 0)).Length,
                back.PullBack(new(0, 1, 0)).Length,
                back.PullBack(new(0, 0, 1)).Length
            ) * radiusMm;
        var low = Point3.Max(centre - reach, default);
        var high = Point3.Min(centre + reach, new(Nx - 1, Ny - 1, Nz - 1));
        for (var k = (int)Math.Ceiling(low.Z); k <= high.Z; k++)
        {
            for (var j = (int)Math.Ceiling(low.Y); j <= high.Y; j++)
            {
                for (var i = (int)Math.Ceiling(low.X); i <= high.X; i++)
                {
                    var position = ToWorld.Apply(new(i, j, k));
                    if (position.DistanceTo(world) <= radiusMm)
                        yield return (Index(i, j, k), position);
                }
            }
        }
    }

    /// <summary>The same voxels in another frame.</summary>
    public Grid Moved(Affine move) => new(Nx, Ny, Nz, move * ToWorld);
}
