using System.Buffers.Binary;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging.Files;

namespace SozMap.Imaging.Dicom;

/// <summary>
/// Has dcm2niix decompress slices, and nothing else. Its versions misplace tilted series in different ways, so it is
/// given copies
/// without the patient's details that lie upright and evenly apart, and its volume must have every slice in that place.
/// </summary>
internal sealed class CompressedSlices
{
    private const string CtImageClass = "1.2.840.10008.5.1.4.1.1.2";
    private const double PixelMm = 0.25;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private readonly Volume decoded;

    /// <param name="slices">All are compressed, and have one size.</param>
    /// <param name="folder">For messages.</param>
    /// <param name="program">dcm2niix.</param>
    public CompressedSlices(IReadOnlyList<DicomSlice> slices, string folder, string program)
    {
        var scratch = Directory.CreateTempSubdirectory("sozmap-dicom-");
        try
        {
            var copies = scratch.CreateSubdirectory("copies").FullName;
            foreach (var (index, slice) in slices.Index())
                File.WriteAllBytes(Path.Combine(copies, $"{index}.dcm"), Copy(slice, index));
            var failure = new InputException(
                $"dcm2niix could not decompress {folder} (transfer syntax "
                    + $"{slices[0].File.Text(DicomTag.TransferSyntax)}). "
                    + "Export the series without compression."
            );
            if (!Run(program, copies, scratch.FullName, folder) || scratch.GetFiles("*.nii") is not [var converted])
                throw failure;
            decoded = VolumeFile.Read(converted.OpenRead(), folder, []);
            if (
                decoded.Grid.Count != (long)slices[0].Columns * slices[0].Rows * slices.Count
                || decoded.Grid.Find(Place(0, 0, 0)) < 0
                || decoded.Grid.Find(Place(slices[0].Columns - 1, slices[0].Rows - 1, slices.Count - 1)) < 0
            )
                throw failure;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The stored values of the slice with an index.</summary>
    public float[] ReadStored(DicomSlice slice, int index)
    {
        var values = new float[slice.Columns * slice.Rows];
        for (var pixel = 0; pixel < values.Length; pixel++)
            values[pixel] = decoded.Nearest(Place(pixel % slice.Columns, pixel / slice.Columns, index));
        return values;
    }

    /// <summary>Where a copy's pixel lies in RAS.</summary>
    private static Point3 Place(int column, int row, int slice) =>
        new(-column * PixelMm, -row * PixelMm, slice * PixelMm);

    private static byte[] Copy(DicomSlice slice, int index)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Tag(DicomTag tag) => writer.Write(uint.RotateLeft((uint)tag, 16));
        void Element(DicomTag tag, string type, byte[] value)
        {
            Tag(tag);
            writer.Write(Encoding.ASCII.GetBytes(type));
            writer.Write((ushort)value.Length);
            writer.Write(value);
        }
        void Text(DicomTag tag, string type, string text) =>
            Element(
                tag,
                type,
                Encoding.ASCII.GetBytes(text.PadRight((text.Length + 1) & ~1, type == "UI" ? '\0' : ' '))
            );
        void Whole(DicomTag tag) => Element(tag, "US", BitConverter.GetBytes((ushort)slice.File.Whole(tag)));
        void Item(DicomTag tag, byte[] value)
        {
            Tag(tag);
            writer.Write(value.Length);
            writer.Write(value);
        }
        writer.Write([.. new byte[128], .. "DICM"u8]);
        Text(DicomTag.TransferSyntax, "UI", slice.File.Text(DicomTag.TransferSyntax));
        Text(DicomTag.SopClass, "UI", CtImageClass);
        Text(DicomTag.SopInstance, "UI", $"2.25.{index + 2}");
        Text(DicomTag.Modality, "CS", "CT");
        Text(DicomTag.SliceThickness, "DS", $"{PixelMm}");
        Text(DicomTag.SeriesInstance, "UI", "2.25.1");
        Text(DicomTag.SeriesNumber, "IS", "1");
        Text(DicomTag.InstanceNumber, "IS", $"{index + 1}");
        Text(DicomTag.ImagePosition, "DS", $@"0\0\{index * PixelMm}");
        Text(DicomTag.ImageOrientation, "DS", @"1\0\0\0\1\0");
        Whole(DicomTag.SamplesPerPixel);
        Text(DicomTag.PhotometricInterpretation, "CS", "MONOCHROME2");
        Whole(DicomTag.Rows);
        Whole(DicomTag.Columns);
        Text(DicomTag.PixelSpacing, "DS", $@"{PixelMm}\{PixelMm}");
        Whole(DicomTag.BitsAllocated);
        Whole(DicomTag.BitsStored);
        Whole(DicomTag.PixelRepresentation);
        Element(DicomTag.PixelData, "OB", []);
        writer.Write(uint.MaxValue);
        Item(DicomTag.Item, []);
        Item(DicomTag.Item, [.. FragmentsOf(slice).SelectMany(slice.File.Bytes)]);
        Item(DicomTag.SequenceEnd, []);
        return bytes.ToArray();
    }

    /// <summary>
    /// A frame may be split over several fragments, and then the table of offsets says where each begins (PS3.5, A.4).
    /// </summary>
    private static List<ByteRange> FragmentsOf(DicomSlice slice)
    {
        var file = slice.File;
        var fragments = file.Fragments[1..];
        if (file.Frames == 1)
            return fragments;
        if (fragments.Count == file.Frames)
            return [fragments[slice.Frame]];
        var table = file.Bytes(file.Fragments[0]);
        if (table.Length != 4 * file.Frames)
            throw new InvalidDataException("does not say where its compressed frames begin");
        long Offset(int frame) =>
            frame < file.Frames ? BinaryPrimitives.ReadUInt32LittleEndian(table.AsSpan(4 * frame)) : long.MaxValue;
        return fragments.FindAll(fragment =>
            fragment.Start - fragments[0].Start is var offset
            && offset >= Offset(slice.Frame)
            && offset < Offset(slice.Frame + 1)
        );
    }

    private static bool Run(string program, string copies, string output, string folder)
    {
        // "-g i" ignores the user's saved defaults, and "-l n" keeps the stored values.
        string[] arguments = ["-g", "i", "-b", "n", "-z", "n", "-l", "n", "-f", "slices", "-o", output, copies];
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            if (process.WaitForExit(Patience))
                return process.ExitCode == 0;
            process.Kill(entireProcessTree: true);
            return false;
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"{folder} holds compressed DICOM, which needs dcm2niix on the PATH. Install it (apt install dcm2niix, "
                    + "brew install dcm2niix, or from https://github.com/rordenlab/dcm2niix), or export the "
                    + "series uncompressed.",
                error
            );
        }
    }
}
