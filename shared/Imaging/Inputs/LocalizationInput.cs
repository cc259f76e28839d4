using System.Security.Cryptography;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Formats;
using SozMap.Imaging.Files;

namespace SozMap.Imaging.Inputs;

/// <summary>How the coordinates in a table relate to the image whose frame the result is in.</summary>
public enum TableSpace
{
    /// <summary>Scanner RAS.</summary>
    Ras,

    /// <summary>The scanner's frame as DICOM and planning programs count it: x grows to the left and y backwards.</summary>
    Lps,

    /// <summary>FreeSurfer's surface RAS.</summary>
    Surface,
}

/// <param name="Request">Still needs <see cref="LocalizationRequest.For"/>.</param>
/// <param name="Images">By role, to be stored under the hashes in the request.</param>
public sealed record PreparedLocalization(LocalizationRequest Request, IReadOnlyDictionary<string, byte[]> Images);

/// <summary>The paths and choices of a localization, as the options of `sozmap localize` give them.</summary>
public sealed record LocalizationInput
{
    public string? Ct { get; init; }

    public string? T1 { get; init; }

    public string? FreeSurfer { get; init; }

    public string? Atlas { get; init; }

    public string? Names { get; init; }

    public string? Plan { get; init; }

    public string? Rename { get; init; }

    public string? Electrodes { get; init; }

    public string? Add { get; init; }

    public TableSpace Space { get; init; }

    public bool Aligned { get; init; }

    public bool RegisterOnly { get; init; }

    public SurfaceTool? Reconstruct { get; init; }

    public int? AgeMonths { get; init; }

    /// <summary>Reads and checks everything. The images are rewritten without their headers' text, and the request holds no path.</summary>
    public PreparedLocalization Prepare()
    {
        RefuseContradictions();
        var subject = FreeSurfer is null ? null : new FreeSurferSubject(FreeSurfer);
        List<string> warnings = [];
        var request = ReadTables(subject, warnings);
        (string Role, string? Path)[] given =
        [
            (ImageRoles.Ct, Ct),
            (ImageRoles.T1, T1 ?? subject?.T1),
            (ImageRoles.Atlas, Atlas ?? subject?.Segmentation),
            (ImageRoles.Mask, subject?.Mask),
        ];
        var images = new Dictionary<string, byte[]>();
        foreach (var (role, path) in given.Where(image => image.Path is not null))
        {
            List<string> said = [];
            var volume = VolumeFile.Read(path!, said);
            if (role == ImageRoles.Atlas && Array.Exists(volume.Values, value => !float.IsInteger(value)))
                throw new InputException(
                    $"{path} is no atlas: its values are not whole numbers. Give a volume of labels, resampled by nearest neighbour if at all."
                );
            if (role == ImageRoles.T1 && Space == TableSpace.Surface)
                request = Moved(request, (subject is null ? volume : VolumeFile.Read(subject.T1)).Grid.SurfaceToWorld);
            warnings.AddRange(said.Select(rest => $"The {(role.Length == 2 ? role.ToUpperInvariant() : role)} {rest}"));
            images[role] = NiftiWriter.Pack(volume);
        }
        if (subject?.ReadPial() is { } pial)
            images[ImageRoles.Surface] = Gifti.Write(pial);
        else if (subject is not null)
            warnings.Add(
                "The FreeSurfer subject has no surf/lh.pial and rh.pial, so the brain is drawn as a plain surface."
            );
        if (subject is { Segmentation: null } && Atlas is null)
            warnings.Add("The FreeSurfer subject has no mri/aparc+aseg.mgz, so contacts get no labels.");
        request = (Space == TableSpace.Lps ? Moved(request, Affine.Scaling(-1, -1, 1)) : request) with
        {
            Images = images.ToDictionary(
                image => image.Key,
                image => Convert.ToHexStringLower(SHA256.HashData(image.Value))
            ),
            Warnings = warnings,
        };
        request.Validate();
        return new(request, images);
    }

    private static LocalizationRequest Moved(LocalizationRequest request, Affine move) =>
        request with
        {
            Plan =
            [
                .. request.Plan.Select(shaft =>
                    shaft with
                    {
                        Entry = move.Apply(shaft.Entry),
                        Target = move.Apply(shaft.Target),
                    }
                ),
            ],
            Contacts = request
                .Contacts?.Select(contact => contact with { Position = move.Apply(contact.Position) })
                .ToList(),
            Added = [.. request.Added.Select(contact => contact with { Position = move.Apply(contact.Position) })],
        };

    private LocalizationRequest ReadTables(FreeSurferSubject? subject, List<string> warnings)
    {
        IReadOnlyList<Contact>? Contacts(string? path)
        {
            var table = path is null ? null : ElectrodeTable.Read(path);
            warnings.AddRange(table?.Warnings ?? []);
            if (table?.Frame is { } frame and not ("ScanRAS" or "Other"))
                warnings.Add(
                    $"The table's coordsystem.json names the frame {Wording.Short(frame)}. The images must lie in that frame too."
                );
            return table?.Contacts;
        }
        return new()
        {
            Images = new Dictionary<string, string>(),
            AtlasNames = AtlasNames.For(Atlas ?? subject?.Segmentation, Names),
            Plan = Plan is null ? [] : PlanTable.Read(Plan),
            Renames = Rename is null ? new Dictionary<string, string>() : PlanTable.Renames(Rename),
            Contacts = Contacts(Electrodes),
            Added = Contacts(Add) ?? [],
            Aligned = Aligned,
            RegisterOnly = RegisterOnly,
            Reconstruct = Reconstruct,
            AgeMonths = AgeMonths,
        };
    }

    private void RefuseContradictions()
    {
        var problem = this switch
        {
            { Names: not null, Atlas: null, FreeSurfer: null } =>
                "--names gives an atlas's names. Give the atlas too, with --atlas.",
            { Electrodes: not null } when (Plan ?? Rename ?? Add) is not null =>
                "--electrodes gives every contact its name and place, which leaves nothing for --plan, --rename or --add. Leave those out.",
            { FreeSurfer: not null, Reconstruct: not null } =>
                "--freesurfer gives what --reconstruct would make. Leave one out.",
            { AgeMonths: not null, Reconstruct: not SurfaceTool.Infant } =>
                "--age-months is for --reconstruct infant. Give both or neither.",
            { Space: TableSpace.Surface, T1: null, FreeSurfer: null } =>
                "--space surface needs the FreeSurfer subject that it refers to. Give --freesurfer.",
            { Space: not TableSpace.Ras, Plan: null, Electrodes: null, Add: null } =>
                "--space says how to read --plan, --electrodes or --add; results are always in scanner RAS. Give such a table, or leave it out.",
            _ => null,
        };
        if (problem is not null)
            throw new InputException(problem);
    }
}
