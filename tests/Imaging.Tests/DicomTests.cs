using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging.Dicom;
using SozMap.Imaging.Files;

namespace SozMap.Imaging.Tests;

public sealed class DicomTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(0, false, DicomSyntax.Explicit)]
    [InlineData(20, false, DicomSyntax.Implicit)]
    [InlineData(-20, false, DicomSyntax.BigEndian)]
    [InlineData(20, true, DicomSyntax.Explicit)]
    [InlineData(-20, true, DicomSyntax.RunLength)]
    public void Every_pixel_lies_where_its_slice_says(double tiltDegrees, bool descending, DicomSyntax syntax)
    {
        AssertPlaced(
            new()
            {
                TiltDegrees = tiltDegrees,
                Descending = descending,
                Syntax = syntax,
            }
        );
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_missing_slice_moves_no_other()
    {
        AssertPlaced(new() { TiltDegrees = 12, TableMm = [0, 2, 4, 8, 10, 11, 13, 15] });
        Assert.Contains("unevenly", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(@"ORIGINAL\PRIMARY\LOCALIZER")]
    [InlineData(@"DERIVED\SECONDARY")]
    public void An_image_of_another_direction_inside_the_series_is_left_out(string type)
    {
        new DicomSeries
        {
            TiltDegrees = -90,
            TableMm = [40],
            ImageType = type,
        }.Write(scratch.Root);
        File.WriteAllText(scratch["README.txt"], new string('x', 500));
        AssertPlaced(new());
        Assert.Contains("localizer", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Two_series_are_refused()
    {
        new DicomSeries().Write(scratch["a"]);
        new DicomSeries { Series = "4" }.Write(scratch["b"]);
        AssertRefused("2 series (series-3 with 8 slices, series-4 with 8 slices)");
    }

    [Fact]
    public void Two_scans_in_one_series_are_refused()
    {
        new DicomSeries { TableMm = [0, 2, 4, 6, 0, 2, 4, 6] }.Write(scratch.Root);
        AssertRefused("8 slices lie in 4 places");
    }

    [Fact]
    public void A_missing_dcm2niix_is_explained()
    {
        new DicomSeries { Syntax = DicomSyntax.RunLength }.Write(scratch.Root);
        var error = Assert.Throws<InputException>(() => DicomFolder.Read(scratch.Root, [], scratch["absent"]));
        Assert.Contains("apt install dcm2niix", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_slice_is_read_or_refused()
    {
        var series = new DicomSeries { TiltDegrees = 10 };
        series.Write(scratch.Root);
        Gen.Select(Gen.Int[128, 420], Gen.Byte, Gen.Bool)
            .ForAll(
                (at, value, cut) =>
                {
                    var bytes = series.Bytes(0, 1);
                    bytes[at] = value;
                    File.WriteAllBytes(scratch["3-10-1"], cut ? bytes[..at] : bytes);
                    var error = Record.Exception(() => VolumeFile.Read(scratch.Root));
                    Assert.True(error is null or InputException, $"{error}");
                },
                300
            );
    }

    /// <summary>The densest bone of four slices was found with pydicom.</summary>
    [SharedFact]
    public void A_real_tilted_series_has_its_bone_where_its_slices_say()
    {
        var ct = VolumeFile.Read(SharedData.PathOf("formats/dicom"), warnings);
        Point3[] densest =
        [
            new(-45.41, 4.07, -17.26),
            new(65.92, -39.45, 1.94),
            new(-70.80, -19.08, 58.40),
            new(24.90, 18.43, 107.85),
        ];
        Assert.All(densest, point => Assert.InRange(ct.At(point), 1100, 2200));
        Assert.Contains(warnings, warning => warning.Contains("unevenly", StringComparison.Ordinal));
    }

    /// <summary>The two matrices are those that dcm2niix 20220720 writes for the real tilted series.</summary>
    [Fact]
    public void A_converted_file_whose_sform_stretches_its_rows_is_refused()
    {
        var tilted = Affine.Rotation(new(0.323, 0, 0)) * Affine.Scaling(-0.488, 0.488, 2.62);
        using var plain = new MemoryStream();
        var packed = new MemoryStream(NiftiWriter.Pack(new(new(4, 100, 20, tilted), new float[8000])));
        new System.IO.Compression.GZipStream(packed, System.IO.Compression.CompressionMode.Decompress).CopyTo(plain);
        var bytes = plain.ToArray();
        float[] sform = [-0.488f, 0, 0, 0, 0, 0.463f, -1.27f, 0, 0, 0.101f, 2.484f, 0];
        Buffer.BlockCopy(sform, 0, bytes, 280, 48);
        var error = Assert.Throws<InputException>(() => VolumeFile.Read(bytes, "x"));
        Assert.Contains("Give the folder of DICOM files", error.Message, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private void AssertPlaced(DicomSeries series)
    {
        series.Write(scratch.Root);
        var ct = VolumeFile.Read(scratch.Root, warnings);
        for (var slice = 0; slice < series.TableMm.Length - 1; slice++)
        {
            foreach (var lps in new[] { series.Lps(1, 4, slice), series.Lps(17, 19, slice) })
                Assert.Equal(DicomSeries.ValueAt(lps), ct.At(new Point3(-lps.X, -lps.Y, lps.Z)), tolerance: 1.5);
        }
    }

    private void AssertRefused(string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => VolumeFile.Read(scratch.Root)).Message,
            StringComparison.Ordinal
        );
}
