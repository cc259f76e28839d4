using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Imaging.Drawing;
using SozMap.Imaging.Files;

namespace SozMap.Imaging.Inputs;

/// <summary>Puts the contacts' places into an analysis's settings.</summary>
public static class ElectrodeSettings
{
    /// <param name="settings">To add to.</param>
    /// <param name="path">A table, or the folder that `localize` wrote; null leaves the contacts in the settings. A surface beside the table is drawn.</param>
    /// <param name="greyMatterOnly">Leaves out the channels whose contacts the table puts in white matter, in fluid or outside the brain.</param>
    /// <param name="warn">Is told of contacts without a position, and of doubtful units.</param>
    public static AnalysisSettings WithElectrodes(
        this AnalysisSettings settings,
        string? path,
        bool greyMatterOnly,
        Action<string> warn
    )
    {
        if (path is not null)
        {
            var file = Directory.Exists(path) ? Path.Combine(path, AnatomyFiles.Electrodes) : path;
            var table = ElectrodeTable.Read(file);
            foreach (var warning in table.Warnings)
                warn($"{file}: {warning}");
            var beside = Path.Combine(Path.GetDirectoryName(file) ?? "", AnatomyFiles.Brain);
            var brain =
                File.Exists(beside) && table.ReadAs != CoordinateFrame.SurfaceRas
                    ? Gifti.Read(File.ReadAllBytes(beside), beside)
                    : null;
            if (brain is not null)
                RefuseAstray(table.Contacts, brain, file);
            settings = settings.WithContacts(table.Contacts, table.Frame, brain);
        }
        return greyMatterOnly || settings.Anatomy.GreyMatterOnly ? WithGreyMatterOnly(settings) : settings;
    }

    /// <summary>For contacts that are at hand already, such as a stored localization's.</summary>
    public static AnalysisSettings WithContacts(
        this AnalysisSettings settings,
        IReadOnlyList<Contact> contacts,
        string? frame,
        Surface? brain
    )
    {
        if (AnatomyLimits.Problems(contacts).FirstOrDefault() is { } problem)
            throw new InputException(problem);
        return settings with
        {
            Anatomy = settings.Anatomy with
            {
                Contacts = [.. contacts.Select(Regions.WithTissue)],
                Frame = frame,
                Brain = brain is null
                    ? []
                    : BrainPictures.Draw(brain, [.. contacts.Select(contact => contact.Position)]),
            },
        };
    }

    private static void RefuseAstray(IReadOnlyList<Contact> contacts, Surface brain, string file)
    {
        const double FarMm = 15;
        var low = brain.Vertices.Aggregate(Point3.Min);
        var high = brain.Vertices.Aggregate(Point3.Max);
        var far = contacts.Count(contact =>
            Point3.Min(Point3.Max(contact.Position, low), high).DistanceTo(contact.Position) > FarMm
        );
        if (2 * far > contacts.Count)
            throw new InputException(
                $"{far} of the {contacts.Count} contacts in {file} lie far outside the {AnatomyFiles.Brain} "
                    + "beside it, so the two "
                    + "are in different frames. Place the table with 'sozmap localize --electrodes', or move it "
                    + "to another folder."
            );
    }

    private static AnalysisSettings WithGreyMatterOnly(AnalysisSettings settings)
    {
        var contacts = settings.Anatomy.Contacts;
        if (!contacts.Any(contact => contact.Tissue == Tissue.Grey))
        {
            throw new InputException(
                $"{SettingName.GreyMatterOnly} needs {SettingName.Electrodes} with a table that says which "
                    + "contacts lie in grey matter. Make one with 'sozmap localize --freesurfer', or add a tissue "
                    + "column."
            );
        }
        var others = contacts
            .Where(contact => contact.Tissue is not (Tissue.Grey or Tissue.Unknown))
            .Select(contact => contact.Name);
        return settings with
        {
            Anatomy = settings.Anatomy with { GreyMatterOnly = true },
            Cleaning = settings.Cleaning with { NotGrey = [.. others] },
        };
    }
}
