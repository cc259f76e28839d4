using System.Buffers.Binary;
using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging.Dicom;

/// <summary>One frame of a file, placed in scanner RAS millimetres by its own header (PS3.3, C.7.6.2).</summary>
/// <param name="File">Holds it.</param>
/// <param name="Frame">From 0.</param>
/// <param name="Corner">The centre of its first pixel.</param>
/// <param name="Across">From a pixel to the next in its row.</param>
/// <param name="Down">From a row to the next.</param>
internal sealed record DicomSlice(DicomFile File, int Frame, Point3 Corner, Point3 Across, Point3 Down)
{
    public int Columns { get; } = File.Whole(DicomTag.Columns);

    public int Rows { get; } = File.Whole(DicomTag.Rows);

    public bool IsLocalizer => File.Text(DicomTag.ImageType).Contains("LOCALIZER", StringComparison.Ordinal);

    /// <summary>None for a report, a screenshot or anything else that has no place in the scanner.</summary>
    public static IEnumerable<DicomSlice> Of(DicomFile file)
    {
        for (var frame = 0; frame < file.Frames; frame++)
        {
            if (
                file.Whole(DicomTag.SamplesPerPixel) <= 1
                && file.Numbers(DicomTag.ImagePosition, frame) is [_, _, _] position
                && file.Numbers(DicomTag.ImageOrientation, frame) is [_, _, _, _, _, _] cosines
                && file.Numbers(DicomTag.PixelSpacing, frame) is [var betweenRows, var betweenColumns]
            )
            {
                var across = FromLps(cosines[..3]).Unit() * betweenColumns;
                var down = FromLps(cosines[3..]).Unit() * betweenRows;
                if ((FromLps(position) + across + down).IsFinite)
                    yield return new(file, frame, FromLps(position), across, down);
            }
        }
    }

    /// <summary>Whether the two have one size and direction, to a quarter of a pixel at their far edges.</summary>
    public bool StacksWith(DicomSlice other) =>
        Columns == other.Columns
        && Rows == other.Rows
        && Across.DistanceTo(other.Across) * Columns <= Across.Length / 4
        && Down.DistanceTo(other.Down) * Rows <= Down.Length / 4;

    /// <summary>The stored values of a slice that is not compressed.</summary>
    public float[] ReadStored()
    {
        var allocated = File.Whole(DicomTag.BitsAllocated);
        if (allocated is not (8 or 16))
            throw new InvalidDataException($"has pixels of {allocated} bits, which SozMap does not read");
        var frameBytes = (long)Columns * Rows * allocated / 8;
        if (File.Pixels is not { } pixels || pixels.Length < (Frame + 1) * frameBytes)
            throw new InvalidDataException("has fewer pixels than its header announces");
        var bytes = File.Bytes(new(pixels.Start + (Frame * frameBytes), frameBytes));
        var values = new float[Columns * Rows];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] =
                allocated == 8 ? bytes[index]
                : File.IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(2 * index))
                : BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(2 * index));
        }
        return values;
    }

    /// <summary>Turns stored values into the scanner's units. Each slice has a scale of its own.</summary>
    public void Rescale(Span<float> stored)
    {
        var bits = File.Whole(DicomTag.BitsStored) is >= 1 and <= 16 and var stated ? stated : 16;
        var unusedBits = 32 - bits;
        var isSigned = File.Whole(DicomTag.PixelRepresentation) == 1;
        var slope = File.Numbers(DicomTag.RescaleSlope, Frame) is [not 0 and var factor] ? factor : 1;
        var intercept = File.Numbers(DicomTag.RescaleIntercept, Frame) is [var offset] ? offset : 0;
        if (!(Math.Abs(slope) + Math.Abs(intercept) < 1e20))
            throw new InvalidDataException("has a scale that is no number");
        foreach (ref var value in stored)
        {
            var raised = (int)value << unusedBits;
            value = (float)(((isSigned ? raised >> unusedBits : raised >>> unusedBits) * slope) + intercept);
        }
    }

    private static Point3 FromLps(double[] lps) => new(-lps[0], -lps[1], lps[2]);
}
