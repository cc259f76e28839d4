using SozMap.Contracts;

namespace SozMap.Imaging.Dicom;

/// <summary>
/// Finds the one volume among a folder's DICOM files. Messages name no file, because its name may be the patient's.
/// </summary>
internal static class DicomFolder
{
    /// <summary>Scout views have a slice or three.</summary>
    private const int FewestSlices = 4;
    private const int MostFiles = 100_000;
    private const int MostFolderDepth = 5;

    public static Volume Read(string folder, ICollection<string> warnings, string decompressor = "dcm2niix")
    {
        try
        {
            var stack = new SliceStack(OnlyVolume(folder, Slices(folder), warnings), folder);
            if (stack.Unevenness is { } unevenness)
                warnings.Add(unevenness);
            var compressed = stack.Slices.FindAll(slice => slice.File.Fragments.Count > 1);
            var decoded = compressed.Count > 0 ? new CompressedSlices(compressed, folder, decompressor) : null;
            var isWhole = true;
            var volume = stack.Fill(index =>
            {
                var slice = stack.Slices[index];
                var values = compressed.IndexOf(slice) is >= 0 and var copy
                    ? decoded!.ReadStored(slice, copy)
                    : slice.ReadStored();
                slice.Rescale(values);
                isWhole &= Array.TrueForAll(values, float.IsInteger);
                return values;
            });

            // Whole numbers are stored in half the space, and interpolation adds no precision.
            if (isWhole)
                System.Numerics.Tensors.TensorPrimitives.Round<float>(volume.Values, volume.Values);
            return volume;
        }
        catch (InvalidDataException error)
        {
            throw new InputException(
                $"A DICOM file in {folder} {error.Message}. Copy or export the series again, without compression.",
                error
            );
        }
    }

    private static List<DicomSlice> Slices(string folder)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = MostFolderDepth };
        var paths = Directory.EnumerateFiles(folder, "*", options).Take(MostFiles + 1).ToList();
        if (paths.Count > MostFiles)
            throw new InputException($"{folder} holds more than {MostFiles} files. Give the folder of one series.");
        return
        [
            .. paths
                .Order(StringComparer.Ordinal)
                .Select(DicomFile.Read)
                .OfType<DicomFile>()
                .SelectMany(DicomSlice.Of)
                .Where(slice => slice.Columns > 1 && slice.Rows > 1)
                .DistinctBy(slice => $"{slice.File.Text(DicomTag.SopInstance)} {slice.Frame} {slice.Corner}"),
        ];
    }

    private static List<DicomSlice> OnlyVolume(string folder, List<DicomSlice> slices, ICollection<string> warnings)
    {
        // Some anonymisers give every file a series of its own, and keep only the number.
        var series = DicomTag.SeriesInstance;
        var volumes = Volumes(slices, series);
        if (volumes.Count == 0)
        {
            series = DicomTag.SeriesNumber;
            volumes = Volumes(slices, series);
        }
        if (volumes.Count == 0)
            throw new InputException(
                $"{folder} holds no DICOM series whose slices make a volume. Give the folder of one series, or "
                    + "a NIfTI or MGZ file."
            );
        if (volumes is not [var volume])
        {
            var names = volumes
                .Take(12)
                .Select(each => $"series-{each[0].File.Whole(DicomTag.SeriesNumber)} with {each.Count} slices");
            throw new InputException(
                $"{folder} holds {volumes.Count} series ({string.Join(", ", names)}). "
                    + "Give a folder with the files of one."
            );
        }
        var strays = slices.Count(slice => slice.File.Text(series) == volume[0].File.Text(series)) - volume.Count;
        if (strays > 0)
            warnings.Add(
                $"has {(strays == 1 ? "an image" : $"{strays} images")} of another direction or size in its series, "
                    + $"such as a localizer. Only the other {volume.Count} are used."
            );
        return volume;
    }

    private static List<List<DicomSlice>> Volumes(List<DicomSlice> slices, DicomTag series)
    {
        List<List<DicomSlice>> volumes = [];
        foreach (var members in slices.Where(slice => !slice.IsLocalizer).GroupBy(slice => slice.File.Text(series)))
        {
            List<List<DicomSlice>> stacks = [];
            foreach (var slice in members)
            {
                if (stacks.Find(stack => stack[0].StacksWith(slice)) is { } own)
                    own.Add(slice);
                else
                    stacks.Add([slice]);
            }
            volumes.AddRange(stacks.Where(stack => stack.Count >= FewestSlices));
        }
        return volumes;
    }
}
