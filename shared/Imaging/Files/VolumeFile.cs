using SozMap.Contracts;
using SozMap.Imaging.Dicom;

namespace SozMap.Imaging.Files;

/// <summary>Reads a volume, recognised by its content. A warning is the rest of a sentence whose subject is the image.</summary>
public static class VolumeFile
{
    /// <summary>A NIfTI or MGH file, or a folder of DICOM files.</summary>
    public static Volume Read(string path, ICollection<string>? warnings = null)
    {
        if (Directory.Exists(path))
            return DicomFolder.Read(path, warnings ?? []);
        if (!File.Exists(path))
            throw new InputException($"{path} does not exist. Check the path.");
        using var file = File.OpenRead(path);
        return file.CanSeek
            ? Read(file, path, warnings ?? [])
            : throw new InputException($"{path} is a pipe or a device. Save the image as a file.");
    }

    public static Volume Read(byte[] bytes, string name, ICollection<string>? warnings = null) =>
        Read(new MemoryStream(bytes), name, warnings ?? []);

    internal static Volume Read(Stream file, string name, ICollection<string> warnings)
    {
        using var source = new ImageSource(file, name);
        var start = new byte[4];
        if (source.ReadUpTo(start) < start.Length)
            throw source.Problem("is empty or truncated. Copy or export it again.");
        var volume = MghReader.Recognises(start)
            ? MghReader.Read(source)
            : NiftiReader.Open(source, start)?.Read(warnings) ?? throw Unknown(source);
        source.Finish();
        FillMissing(volume.Values);
        return volume;
    }

    private static InputException Unknown(ImageSource source)
    {
        var rest = new byte[128];
        source.ReadUpTo(rest);
        return source.Problem(
            rest.AsSpan().EndsWith("DICM"u8)
                ? "is one DICOM file. Give the folder that holds the whole series."
                : "is not an image that SozMap reads. Give NIfTI (.nii, .nii.gz), MGH (.mgh, .mgz) or a folder of DICOM files."
        );
    }

    /// <summary>Programs that resample write NaN outside their field of view: that is background.</summary>
    private static void FillMissing(float[] values)
    {
        if (System.Numerics.Tensors.TensorPrimitives.IsFiniteAll<float>(values))
            return;
        var background = values.Where(float.IsFinite).DefaultIfEmpty().Min();
        foreach (ref var value in values.AsSpan())
            value = float.IsFinite(value) ? value : background;
    }
}
