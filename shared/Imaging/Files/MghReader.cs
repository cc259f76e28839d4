using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging.Files;

/// <summary>FreeSurfer's MGH, and MGZ, which is the same gzipped.</summary>
internal static class MghReader
{
    /// <summary>The version is 1. FreeSurfer 8 keeps a code for the volume's purpose in the byte above it.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) => start is [0, 0, _, 1];

    public static Volume Read(ImageSource source)
    {
        var header = new byte[284];
        source.BigEndian = true;
        source.Read(header.AsSpan(4));
        int Whole(int offset) => source.Number<int>(header, offset);
        Point3 Triple(int offset) =>
            new(
                source.Number<float>(header, offset),
                source.Number<float>(header, offset + 4),
                source.Number<float>(header, offset + 8)
            );
        if (Whole(16) > 1)
            throw source.Problem("holds several volumes. Save the one to use as a file of its own.");
        if (source.Number<short>(header, 28) <= 0)
            throw source.Problem(
                "does not say which side is left: its geometry is marked as not valid. Convert it from DICOM again."
            );
        var size = Triple(30);
        var axes = new Affine(Triple(42) * size.X, Triple(54) * size.Y, Triple(66) * size.Z, Triple(78));
        var grid = source.CheckedGrid(
            Whole(4),
            Whole(8),
            Whole(12),
            axes * Affine.Shift(new Point3(Whole(4), Whole(8), Whole(12)) / -2)
        );
        return new(
            grid,
            Whole(20) switch
            {
                0 => source.Numbers<byte>(grid.Count),
                1 => source.Numbers<int>(grid.Count),
                3 => source.Numbers<float>(grid.Count),
                4 => source.Numbers<short>(grid.Count),
                10 => source.Numbers<ushort>(grid.Count),
                var type => throw source.Problem(
                    $"holds values of MGH type {type}, which SozMap does not read. "
                        + "Convert it to NIfTI with mri_convert."
                ),
            }
        );
    }
}
