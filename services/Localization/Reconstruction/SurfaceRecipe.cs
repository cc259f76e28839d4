using System.Globalization;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging;

namespace SozMap.Localization.Reconstruction;

/// <summary>How a surface tool is called, in stages that can each be run again after an interruption.</summary>
/// <param name="Program">Sought on the PATH.</param>
/// <param name="Input">Where the T1 must lie.</param>
/// <param name="Stages">The arguments of each call.</param>
internal sealed record SurfaceRecipe(string Program, string Input, string[][] Stages)
{
    public const string Subject = "subject";
    private const double ConformedMm = 256;

    /// <summary>For a subjects folder of the job's own.</summary>
    public static SurfaceRecipe For(SurfaceTool tool, int? ageMonths, string folder, Grid? t1Grid = null)
    {
        // recon-all stops at a wider field of view unless it is told to crop it.
        string[] crop = t1Grid?.WidestMm > ConformedMm + 1e-3 ? ["-cw256"] : [];
        var t1 = Path.Combine(folder, "t1.nii.gz");
        string[] recon = ["-sd", folder, "-s", Subject, "-no-isrunning"];
        string[] fast = ["--sd", folder, "--sid", Subject];
        return tool switch
        {
            SurfaceTool.Freesurfer => new(
                "recon-all",
                t1,
                [
                    [.. recon, "-i", t1, "-autorecon1", .. crop],
                    [.. recon, "-autorecon2"],
                    [.. recon, "-autorecon3"],
                ]
            ),
            SurfaceTool.Fastsurfer => new(
                "run_fastsurfer.sh",
                t1,
                [
                    [.. fast, "--t1", t1, "--seg_only"],
                    [.. fast, "--surf_only"],
                ]
            ),
            _ => new(
                "infant_recon_all",
                Path.Combine(folder, Subject, "mprage.nii.gz"),
                [
                    ["--s", Subject, "--age", ageMonths!.Value.ToString(CultureInfo.InvariantCulture)],
                ]
            ),
        };
    }
}
