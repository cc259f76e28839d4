using System.Numerics.Tensors;
using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging.Files;

/// <summary>NIfTI-1 and NIfTI-2, which hold the same fields at other offsets and widths.</summary>
internal sealed class NiftiReader
{
    private const int FirstSize = 348;
    private const int SecondSize = 540;
    private readonly ImageSource source;
    private readonly byte[] header;
    private readonly bool second;

    private NiftiReader(ImageSource source, byte[] start, int size)
    {
        this.source = source;
        header = new byte[size];
        second = size == SecondSize;
        start.CopyTo(header, 0);
        source.Read(header.AsSpan(start.Length));
    }

    /// <summary>Null when the first four bytes are not a NIfTI header's size in either byte order.</summary>
    public static NiftiReader? Open(ImageSource source, byte[] start)
    {
        source.BigEndian = start[0] == 0;
        return source.Number<int>(start, 0) is (FirstSize or SecondSize) and var size ? new(source, start, size) : null;
    }

    public Volume Read(ICollection<string> warnings)
    {
        if (!header.AsSpan(second ? 4 : 344).StartsWith("n+"u8))
            throw source.Problem(
                "is an Analyze file or half of a .hdr and .img pair. Save it as a single .nii or .nii.gz file."
            );
        var dimensions = Dimension(0);
        if (dimensions is < 1 or > 7)
            throw source.Problem("is damaged: its header gives no dimensions. Export it again.");
        long Size(int axis) => axis <= dimensions ? Dimension(axis) : 1;
        if (Enumerable.Range(4, 4).Any(axis => Size(axis) > 1))
            throw source.Problem("holds several volumes. Save the one to use as a file of its own.");
        var grid = source.CheckedGrid(Size(1), Size(2), Size(3), ToWorld(warnings));
        var offset = second ? source.Number<long>(header, 168) : (double)source.Number<float>(header, 108);
        source.SkipTo(offset == 0 ? header.Length + 4 : offset);
        var values = source.Number<short>(header, second ? 12 : 70) switch
        {
            2 => source.Numbers<byte>(grid.Count),
            4 => source.Numbers<short>(grid.Count),
            8 => source.Numbers<int>(grid.Count),
            16 => source.Numbers<float>(grid.Count),
            64 => source.Numbers<double>(grid.Count),
            256 => source.Numbers<sbyte>(grid.Count),
            512 => source.Numbers<ushort>(grid.Count),
            768 => source.Numbers<uint>(grid.Count),
            1024 => source.Numbers<long>(grid.Count),
            1280 => source.Numbers<ulong>(grid.Count),
            var type => throw source.Problem(
                $"holds colours or other values that are not plain numbers (NIfTI type {type}). Export the scan itself, not a picture of it."
            ),
        };
        var slope = (float)Real(112, 176, 0);
        var intercept = (float)Real(112, 176, 1);
        if (float.IsFinite(slope) && slope != 0 && (slope, intercept) != (1, 0))
        {
            TensorPrimitives.Multiply(values, slope, values);
            TensorPrimitives.Add(values, float.IsFinite(intercept) ? intercept : 0, values);
        }
        return new(grid, values);
    }

    private Affine ToWorld(ICollection<string> warnings)
    {
        var hasQform = Code(0) > 0;
        var hasSform = Code(1) > 0;
        if (!hasQform && !hasSform)
            throw source.Problem(
                "does not say which side is left: it has neither an sform nor a qform. Convert it from DICOM again, with dcm2niix."
            );
        var qform = Qform();
        var sform = Affine.FromRows([.. Enumerable.Range(0, 12).Select(i => Real(280, 400, i))]);
        if (hasQform && hasSform && qform.Determinant * sform.Determinant < 0)
            throw source.Problem(
                "has an sform and a qform that are mirror images, so left and right are in doubt. Convert it from DICOM again, with dcm2niix."
            );
        if (hasQform && hasSform)
            Compare(sform, qform, warnings);
        var toMm = ((second ? source.Number<int>(header, 500) : header[123]) & 7) switch
        {
            1 => 1000,
            3 => 0.001,
            _ => 1,
        };
        return Affine.Scaling(toMm, toMm, toMm) * (hasSform ? sform : qform);
    }

    /// <summary>
    /// A registration moves the sform, and only the sform can hold a tilted gantry's shear. Neither stretches the rows
    /// alone.
    /// </summary>
    private void Compare(Affine sform, Affine qform, ICollection<string> warnings)
    {
        var apartMm = Enumerable
            .Range(0, 8)
            .Select(bits => new Point3(
                (bits & 1) * Dimension(1),
                ((bits >> 1) & 1) * Dimension(2),
                (bits >> 2) * Dimension(3)
            ))
            .Max(corner => sform.Apply(corner).DistanceTo(qform.Apply(corner)));
        if (!(apartMm > 1))
            return;
        if (
            sform.Origin.DistanceTo(qform.Origin) < 1
            && sform.I.DistanceTo(qform.I) < 0.01 * qform.I.Length
            && Math.Abs((sform.J.Length / qform.J.Length) - 1) > 5e-4
        )
            throw source.Problem(
                $"has an sform that contradicts its voxels' size, and lies up to {apartMm:0} mm from its "
                    + "qform. Some versions "
                    + "of dcm2niix write that for a tilted gantry. Give the folder of DICOM files instead."
            );
        warnings.Add(
            $"has an sform and a qform that differ by up to {apartMm:0} mm. SozMap uses the sform; "
                + "a viewer that uses the qform shows it elsewhere."
        );
    }

    private Affine Qform()
    {
        var axis = new Point3(Real(256, 352, 0), Real(256, 352, 1), Real(256, 352, 2));
        var turn = Affine.Rotation(
            axis.Length > 0 ? axis.Unit() * (2 * Math.Asin(axis.Length > 1 - 1e-7 ? 1 : axis.Length)) : default
        );
        double Step(int index) => Math.Abs(Real(76, 104, index));
        return (turn * Affine.Scaling(Step(1), Step(2), Real(76, 104, 0) < 0 ? -Step(3) : Step(3))) with
        {
            Origin = new(Real(256, 352, 3), Real(256, 352, 4), Real(256, 352, 5)),
        };
    }

    private long Dimension(int index) =>
        second ? source.Number<long>(header, 16 + (8 * index)) : source.Number<short>(header, 40 + (2 * index));

    private int Code(int index) =>
        second ? source.Number<int>(header, 344 + (4 * index)) : source.Number<short>(header, 252 + (2 * index));

    private double Real(int firstOffset, int secondOffset, int index) =>
        second
            ? source.Number<double>(header, secondOffset + (8 * index))
            : source.Number<float>(header, firstOffset + (4 * index));
}
