using SozMap.Contracts;

namespace SozMap.Imaging.Files;

/// <summary>
/// A subject's folder from FreeSurfer, FastSurfer or infant FreeSurfer. A file that it lacks is null.
/// </summary>
public sealed class FreeSurferSubject
{
    private readonly string folder;

    public FreeSurferSubject(string folder)
    {
        this.folder = folder;
        T1 = First("mri", "T1.mgz", "orig.mgz", "nu.mgz", "norm.mgz")
            ?? throw new InputException(
                $"{folder} is not a FreeSurfer subject: it has no mri/T1.mgz or mri/orig.mgz. "
                    + "Give the folder that holds mri and surf."
            );
    }

    public string T1 { get; }

    public string? Segmentation =>
        First("mri", "aparc+aseg.mgz", "aparc.DKTatlas+aseg.mapped.mgz", "aparc.DKTatlas+aseg.deep.mgz", "aseg.mgz");

    public string? Mask => First("mri", "brainmask.mgz", "mask.mgz");

    /// <summary>Both pial surfaces, in scanner RAS.</summary>
    public Surface? ReadPial()
    {
        // In FreeSurfer 7, lh.pial is a link to lh.pial.T1, which a copy to Windows or a zip file loses.
        if (
            (First("surf", "lh.pial", "lh.pial.T1"), First("surf", "rh.pial", "rh.pial.T1"))
            is not
            ({ } left, { } right)
        )
            return null;
        var grid = VolumeFile.Read(T1).Grid;
        return FreeSurferSurface
            .Read(File.OpenRead(left), left, grid)
            .Joined(FreeSurferSurface.Read(File.OpenRead(right), right, grid));
    }

    private string? First(string part, params string[] names) =>
        names
            .Select(name => Path.Combine(folder, part, name))
            .FirstOrDefault(path =>
                File.Exists(path)
                && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
                    is FileInfo { Exists: true, Length: > 64 }
            );
}
