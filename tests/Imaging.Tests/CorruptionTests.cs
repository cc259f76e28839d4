using SozMap.Contracts;
using SozMap.Imaging.Drawing;
using SozMap.Imaging.Files;

namespace SozMap.Imaging.Tests;

/// <summary>
/// A cut or corrupted file ends in a usable result or a clear error, and takes little memory on the way.
/// </summary>
public sealed class CorruptionTests
{
    private const int Seeds = 1500;
    private static readonly Grid AnyGrid = new(2, 2, 2, Affine.Identity);
    private static readonly byte[][] Extremes =
    [
        [0, 0, 0, 0],
        [255, 255, 255, 255],
        [127, 255, 255, 255],
        [255, 255, 255, 127],
        [0, 0, 128, 127],
        [0, 2, 0, 2],
        [2, 0, 2, 0],
    ];

    [Theory]
    [InlineData("nii")]
    [InlineData("nii.gz")]
    [InlineData("nii2")]
    [InlineData("mgh")]
    [InlineData("mgz")]
    public void Volumes(string format)
    {
        var plain = (
            format switch
            {
                "nii2" => Samples.Nifti2(bigEndian: true),
                "mgh" or "mgz" => Samples.Mgh(),
                _ => Samples.Nifti1(),
            }
        ).Bytes;
        Try(
            random =>
                !format.EndsWith('z') ? Damage(plain, random)
                : random.Next(2) == 0 ? Samples.Gzip(Damage(plain, random))
                : Damage(Samples.Gzip(plain), random),
            bytes =>
            {
                var volume = VolumeFile.Read(bytes, "the file");
                Assert.Equal(volume.Grid.Count, volume.Values.Length);
                Assert.True(Array.TrueForAll(volume.Values, float.IsFinite) && volume.Grid.ToVoxel.Origin.IsFinite);
            }
        );
    }

    [Fact]
    public void FreeSurfer_surfaces() =>
        Try(
            random => Damage(Samples.Pial(), random),
            bytes => AssertUsable(FreeSurferSurface.Read(new MemoryStream(bytes), "the file", AnyGrid))
        );

    [Fact]
    public void GIfTI_surfaces()
    {
        var file = Gifti.Write(FreeSurferSurface.Read(new MemoryStream(Samples.Pial()), "x", AnyGrid));
        Try(random => Damage(file, random), bytes => AssertUsable(Gifti.Read(bytes, "the file")));
    }

    [Fact]
    public void A_surface_of_one_point_can_be_drawn() =>
        Assert.Equal(3, BrainPictures.Draw(new([default, default, default], [0, 1, 2]), [new(1, 2, 3)]).Length);

    private static void AssertUsable(Surface surface) =>
        Assert.All(surface.Triangles, index => Assert.True(surface.Vertices[index].IsFinite));

    private static byte[] Damage(byte[] valid, Random random)
    {
        if (random.Next(5) == 0)
            return valid[..random.Next(valid.Length)];
        var bytes = valid.ToArray();
        for (var hits = random.Next(1, 4); hits > 0; hits--)
        {
            if (random.Next(2) == 0)
                bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            else
                Extremes[random.Next(Extremes.Length)].CopyTo(bytes, random.Next((bytes.Length - 4) / 2) * 2);
        }
        return bytes;
    }

    private static void Try(Func<Random, byte[]> make, Action<byte[]> read)
    {
        var refused = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var bytes = make(new(seed));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => read(bytes));
            Assert.True(
                error is null
                    || (error is InputException && error.Message.StartsWith("the file ", StringComparison.Ordinal)),
                $"Seed {seed}: {error}"
            );
            Assert.True(
                GC.GetAllocatedBytesForCurrentThread() - before < 4 << 20,
                $"Seed {seed} took too much memory."
            );
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, Seeds / 5, Seeds);
    }
}
