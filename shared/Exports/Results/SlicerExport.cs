using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Formats;

namespace SozMap.Exports;

public static class SlicerExport
{
    public static void Write(ExportedResults results, string? electrodes, string path)
    {
        var csv = path.EndsWith(".fcsv", StringComparison.OrdinalIgnoreCase);
        if (!csv && !path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"3D Slicer would not open {path}. End the name in .mrk.json or .fcsv.");
        var channels = (
            results.Has("channels.tsv")
                ? results.Pieces("channels.tsv", "channel", "score").SelectMany(table => table.Rows)
                : []
        )
            .Where(row => row.OptionalNumber("score") is not null)
            .SelectMany(row =>
                ContactName.Contacts(row.Text("channel")).Select(contact => (Contact: contact, Row: row))
            )
            .ToLookup(entry => entry.Contact, entry => entry.Row, ContactName.Comparer);
        var contacts = Contacts(results, electrodes)
            .Select(contact =>
            {
                var best = channels[contact.Name].MaxBy(row => row.Number("score"));
                return new ScoredContact(
                    contact,
                    best?.Number("score"),
                    best?.OptionalCount("rank"),
                    channels[contact.Name].Any(row => row.OptionalFlag("in_area") == true)
                );
            })
            .ToList();
        var unplaced = channels
            .Select(group => group.Key)
            .Except(contacts.Select(scored => scored.Contact.Name), ContactName.Comparer)
            .ToList();
        if (unplaced.Count > 0 && unplaced.Count == channels.Count)
            throw new InputException(
                $"No contact of the analysis ({Wording.Some(unplaced)}) is in the table of positions. Name them alike."
            );
        if (unplaced.Count > 0)
            results.Warn($"These contacts have a score but no position, and are left out: {Wording.Some(unplaced)}.");
        OutputFile.Write(path, stream =>
            (csv ? SlicerMarkups.Csv : (Action<Stream, IReadOnlyList<ScoredContact>>)SlicerMarkups.Json)(
                stream,
                contacts
            )
        );
    }

    private static IReadOnlyList<Contact> Contacts(ExportedResults results, string? electrodes)
    {
        if ((electrodes ?? (results.Has("electrodes.tsv") ? results.PathOf("electrodes.tsv") : null)) is not { } path)
        {
            var anatomy = results.Settings.Anatomy;
            return anatomy.Contacts is [_, ..]
                ? InImages(results, anatomy.Contacts, anatomy.Frame)
                : throw new InputException(
                    $"{results.Folder} has no positions of contacts. "
                        + $"Name a table of them with {SettingName.Electrodes}."
                );
        }
        var table = ElectrodeTable.Read(path);
        foreach (var warning in table.Warnings)
            results.Warn($"{path}: {warning}");
        return InImages(results, table.Contacts, table.Frame);
    }

    /// <summary>Slicer lays points over images by their scanner coordinates.</summary>
    private static IReadOnlyList<Contact> InImages(
        ExportedResults results,
        IReadOnlyList<Contact> contacts,
        string? space
    )
    {
        var frame = CoordinateFrame.OfStored(space);
        if (frame == CoordinateFrame.SurfaceRas)
            throw new InputException(
                $"The contacts are in {frame}, so Slicer would show them off their places. Convert the table with "
                    + $"sozmap localize and the FreeSurfer subject, and give the result with {SettingName.Electrodes}."
            );
        if (frame.IsForeign)
            results.Warn($"The contacts are in the frame {frame}. Show them only on images that lie in it.");
        return contacts;
    }
}
