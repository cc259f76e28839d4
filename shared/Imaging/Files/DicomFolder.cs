using System.ComponentModel;
using System.Diagnostics;
using SozMap.Contracts;

namespace SozMap.Imaging.Files;

/// <summary>Hands a folder of DICOM files to dcm2niix.</summary>
internal static class DicomFolder
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static Volume Read(string folder, ICollection<string> warnings, string program = "dcm2niix")
    {
        var scratch = Directory.CreateTempSubdirectory("sozmap-dicom-");
        try
        {
            Convert(program, folder, scratch.FullName);

            // Beside a series, dcm2niix writes copies with the gantry's tilt (_Tilt) and uneven slices (_Eq) resampled away.
            var series = scratch
                .GetFiles("*.nii")
                .Where(file => Slices(file) > 3)
                .GroupBy(file => file.Name.Split(["_Tilt", "_Eq", ".nii"], StringSplitOptions.None)[0])
                .OrderBy(files => files.Key, StringComparer.Ordinal)
                .ToList();
            if (series.Count != 1)
            {
                throw new InputException(
                    series.Count == 0
                        ? $"{folder} holds no DICOM series that dcm2niix can read as a volume. Give the folder of one series, or a NIfTI or MGZ file."
                        : $"{folder} holds {series.Count} series ({string.Join(", ", series.Take(12).Select(files => files.Key))}). "
                            + "Give the folder of one, or convert them with dcm2niix and give the file."
                );
            }
            var chosen = series[0].MaxBy(file => file.Name.Length)!;
            if (chosen.Name.Contains("_Eq", StringComparison.Ordinal))
                warnings.Add("has unevenly spaced slices, which dcm2niix resampled. Check that none is missing.");
            return VolumeFile.Read(chosen.OpenRead(), folder, warnings);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Scout views have a slice or three.</summary>
    private static int Slices(FileInfo file)
    {
        using var reader = new BinaryReader(file.OpenRead());
        reader.BaseStream.Position = 46;
        return file.Length < 352 ? 0 : reader.ReadInt16();
    }

    private static void Convert(string program, string folder, string output)
    {
        // "-g i" ignores the user's saved defaults, and the file's name holds only the series' number.
        string[] arguments =
        [
            "-g",
            "i",
            "-b",
            "n",
            "-z",
            "n",
            "-f",
            "series-%s",
            "-o",
            output,
            Path.GetFullPath(folder),
        ];
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                throw new InputException(
                    $"dcm2niix did not finish {folder} in {Patience.TotalMinutes} minutes. Give the folder of one series."
                );
            }
            if (process.ExitCode != 0 && Directory.EnumerateFiles(output).Any())
                throw new InputException(
                    $"dcm2niix could not convert all of {folder} (exit code {process.ExitCode}). Run it on the folder to see why, or export the series again."
                );
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"{folder} is a folder, and reading DICOM needs dcm2niix on the PATH. Install it (apt install dcm2niix, brew install dcm2niix, "
                    + "or from https://github.com/rordenlab/dcm2niix), or give a NIfTI file.",
                error
            );
        }
    }
}
