using System.IO.Compression;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging.Files;

namespace SozMap.Imaging.Tests;

public sealed class ImageFileTests
{
    private static readonly float[] Counted = [.. Enumerable.Range(0, 24).Select(n => (float)n)];

    public static TheoryData<byte[], string> Refusals =>
        new()
        {
            { Samples.Nifti1().Bytes[..^1], "truncated" },
            { Samples.Gzip(Samples.Nifti2().Bytes)[..120], "truncated" },
            { [.. Samples.Gzip(Samples.Nifti1().Bytes)[..^8], 1, 2, 3, 4, 160, 1, 0, 0], "cannot be unpacked" },
            { Samples.Nifti1().Put<short>(42, 30_000, 30_000, 30_000).Bytes, "claims 30000 x 30000 x 30000" },
            { Samples.Nifti2().Put(24, 1L << 32, 1L << 32).Bytes, "claims" },
            { Samples.Mgh().Put(4, 900, 450, 300).Bytes, "truncated" },
            { Samples.Nifti1().Put<short>(40, 4, 4, 3, 2, 5).Bytes, "several volumes" },
            { Samples.Nifti1().Put<short>(46, 1).Bytes, "not a volume" },
            { Samples.Nifti1().Put<short>(70, 128).Bytes, "colours" },
            { Samples.Nifti1().Put<short>(254, 0).Bytes, "which side is left" },
            { Samples.Nifti1().Put<short>(252, 1).Bytes, "mirror images" },
            { Samples.Mgh().Put<short>(28, 0).Bytes, "which side is left" },
            { Samples.Nifti1().Put<float>(280, 0, 0, 0).Put<float>(312, 0).Bytes, "does not place" },
            { Samples.Nifti1().Put(344, "ni1"u8.ToArray()).Bytes, ".hdr" },
            { [.. new byte[128], .. "DICM"u8], "Give the folder" },
            { "name\tx\ty\tz"u8.ToArray(), "not an image" },
            { [], "empty" },
        };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Both_NIfTI_versions_are_read_in_either_byte_order(bool bigEndian)
    {
        foreach (var bytes in new[] { Samples.Nifti1(bigEndian).Bytes, Samples.Gzip(Samples.Nifti2(bigEndian).Bytes) })
        {
            var volume = VolumeFile.Read(bytes, "x");
            Assert.Equal(Counted, volume.Values);
            AssertNear(new(5.7, -15.5, 33.3), volume.Grid.Position(23));
        }
    }

    [Fact]
    public void A_qform_is_turned_flipped_and_scaled_from_metres()
    {
        // A quarter turn about z takes i to y and j to -x; the negative qfac takes k to -z.
        var file = Samples
            .Nifti1()
            .Put<short>(252, 1, 0)
            .Put<float>(76, -1, 0.001f, 0.002f, 0.003f)
            .Put<float>(256, 0, 0, MathF.Sqrt(0.5f), 0.01f, 0.02f, 0.03f)
            .Put<byte>(123, 1);
        AssertNear(new(6, 23, 27), VolumeFile.Read(file.Bytes, "x").Grid.Position(23));
    }

    [Theory]
    [InlineData(2, -1024, -978)]
    [InlineData(0, 7, 23)]
    [InlineData(float.NaN, float.NaN, 23)]
    public void A_slope_applies_unless_it_is_zero_or_missing(float slope, float intercept, float last) =>
        Assert.Equal(last, VolumeFile.Read(Samples.Nifti1().Put(112, slope, intercept).Bytes, "x").Values[^1]);

    [Fact]
    public void MGZ_is_placed_about_its_centre_and_NaN_is_background()
    {
        var volume = VolumeFile.Read(Samples.Gzip(Samples.Mgh().Put(288, float.NaN).Bytes), "x");
        Assert.Equal([0, 0, .. Counted[2..]], volume.Values);
        AssertNear(new(4, 6, 6), volume.Grid.Position(23));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.25)]
    [InlineData(5000)]
    public void Rewriting_keeps_values_and_places_and_drops_the_name(float slope)
    {
        var volume = VolumeFile.Read(Samples.Nifti1().Put(112, slope).Bytes, "x");
        var packed = NiftiWriter.Pack(volume);
        Assert.Equal(volume.Values, VolumeFile.Read(packed, "x").Values);
        Assert.Equal(volume.Grid.ToWorld, VolumeFile.Read(packed, "x").Grid.ToWorld);
        Assert.DoesNotContain(
            "Doe",
            new StreamReader(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress)).ReadToEnd(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(0, -1)]
    [InlineData(0.7, 1)]
    [InlineData(2.5, -1)]
    public void The_written_qform_alone_places_the_voxels(double radians, int handedness)
    {
        var grid = new Grid(
            4,
            3,
            2,
            Affine.Shift(new(5, 6, 7))
                * Affine.Rotation(new Point3(0.6, 0, -0.8) * radians)
                * Affine.Scaling(0.45 * handedness, 2, 3)
        );
        using var plain = new MemoryStream();
        new GZipStream(new MemoryStream(NiftiWriter.Pack(new(grid, Counted))), CompressionMode.Decompress).CopyTo(
            plain
        );
        var bytes = plain.ToArray();
        bytes[254] = 0;
        AssertNear(grid.Position(23), VolumeFile.Read(bytes, "x").Grid.Position(23));
    }

    [Theory]
    [MemberData(nameof(Refusals))]
    public void A_bad_file_is_refused_with_its_cause(byte[] bytes, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => VolumeFile.Read(bytes, "x")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_pial_surface_is_moved_to_scanner_RAS_and_survives_GIfTI()
    {
        var surface = Gifti.Read(
            Gifti.Write(FreeSurferSurface.Read(new MemoryStream(Samples.Pial()), "x", new(2, 2, 2, Affine.Identity))),
            "x"
        );
        AssertNear(new(6, 8, 10), surface.Vertices[0]);
        Assert.Equal([0, 1, 2], surface.Triangles);
    }

    [SharedFact]
    public void A_real_subjects_surfaces_lie_on_its_cortex_and_all_its_labels_have_names()
    {
        var subject = new FreeSurferSubject(SharedData.PathOf("imaging/sample_ecog"));
        var labels = VolumeFile.Read(subject.Segmentation);
        var pial = subject.ReadPial();
        Assert.Equal(112_997 + 109_380, pial.Vertices.Length);
        var left = pial.Vertices[..112_997].Where((_, i) => i % 100 == 0).ToList();
        Assert.InRange(
            left.Count(vertex =>
                labels.Grid.Around(vertex, 1.5).Any(voxel => labels.Values[voxel.Index] is >= 1000 and < 2000)
            ),
            0.9 * left.Count,
            left.Count
        );
        Assert.All(labels.Values.ToHashSet().Where(label => label != 0), label =>
            Assert.True(FreeSurferNames.All.ContainsKey((int)label), $"{label}")
        );
    }

    private static void AssertNear(Point3 expected, Point3 actual) =>
        Assert.True(expected.DistanceTo(actual) < 1e-4, $"{actual}");
}
