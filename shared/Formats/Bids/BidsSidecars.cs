using System.Text.Json;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using SozMap.Tables;

namespace SozMap.Formats.Bids;

/// <summary>Applies the tables that lie beside a BIDS recording or in the folders above it.</summary>
internal static class BidsSidecars
{
    public static bool Applies(string path) =>
        Path.GetFileNameWithoutExtension(path) is var stem
        && (
            stem.EndsWith("_ieeg", StringComparison.Ordinal)
            || stem.EndsWith("_meg", StringComparison.Ordinal)
            || stem.EndsWith("_eeg", StringComparison.Ordinal)
        );

    public static void Apply(Draft draft)
    {
        var suffix = Path.GetFileNameWithoutExtension(draft.Path).Split('_')[^1];
        foreach (var file in Find(draft.Path, $"{suffix}.json").Reverse())
        {
            if (
                Text.Number(Values(draft.Uses(file)).GetValueOrDefault("PowerLineFrequency"))
                is (50 or 60)
                    and var mains
            )
                draft.MainsHz = mains;
        }
        if (Find(draft.Path, "channels.tsv").FirstOrDefault() is { } channels)
            Channels(draft, Table.Read(draft.Uses(channels), "name"), suffix == "ieeg");
        if (Find(draft.Path, "events.tsv").FirstOrDefault() is { } events)
            new BidsEvents(draft).Apply(Table.Read(draft.Uses(events), "onset"));
        if (Find(draft.Path, "electrodes.tsv").FirstOrDefault() is { } electrodes)
            Electrodes(draft, Table.Read(draft.Uses(electrodes), "name"));
    }

    /// <summary>The top-level values of a JSON sidecar, as text.</summary>
    public static Dictionary<string, string> Values(string path)
    {
        try
        {
            using var json = JsonDocument.Parse(
                TextFile.Read(path),
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            return json
                .RootElement.EnumerateObject()
                .DistinctBy(member => member.Name)
                .ToDictionary(member => member.Name, member => member.Value.ToString());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(
                $"{path} is not a valid JSON sidecar: {error.Message} Correct or remove it.",
                error
            );
        }
    }

    /// <summary>Whether a channel's description lists a word, as in "resect,soz".</summary>
    public static bool Says(TableRow row, params string[] words) =>
        (row.OptionalText("status_description") ?? "")
            .Split([',', ';'], StringSplitOptions.TrimEntries)
            .Intersect(words, StringComparer.OrdinalIgnoreCase)
            .Any();

    /// <summary>Sidecars whose entities are all the recording's own, the nearest and most specific first.</summary>
    private static IEnumerable<string> Find(string recording, string ending)
    {
        var own = Path.GetFileName(recording).Split('_')[..^1];
        var folder = new FileInfo(recording).Directory;
        for (var level = 0; folder is not null && level < 4; level++)
        {
            var fitting = folder
                .EnumerateFiles($"*{ending}")
                .Select(file => (File: file, Parts: file.Name.Split('_')))
                .Where(file =>
                    file.Parts[^1] == ending
                    && (level > 0 || file.Parts.Length > 1)
                    && file.Parts[..^1]
                        .All(entity => own.Contains(entity) || entity.StartsWith("space-", StringComparison.Ordinal))
                )
                .OrderByDescending(file => file.Parts.Count(own.Contains))
                .ThenBy(file => file.File.Name, StringComparer.Ordinal);
            foreach (var (file, _) in fitting)
                yield return file.FullName;

            // Only a data set's own folders lead upwards.
            folder = folder.Name is "ieeg" or "meg" or "eeg" || own.Contains(folder.Name) ? folder.Parent : null;
        }
    }

    private static void Channels(Draft draft, Table table, bool intracranial)
    {
        var exact = table.Rows.ToLookup(row => row.OptionalText("name") ?? "");
        var loose = table.Rows.ToLookup(row => ContactName.Key(row.OptionalText("name") ?? ""));
        var namesContacts = table.Rows.Any(row =>
            AuxiliaryNames.FromWord(row.OptionalText("type")) <= ChannelType.VirtualSensor
        );
        List<string> unlisted = [];
        for (var index = 0; index < draft.Inputs.Count; index++)
        {
            var input = draft.Inputs[index];
            var contact = ContactName.Contacts(input.Label)[0];
            if (
                (
                    exact[input.Label].FirstOrDefault()
                    ?? loose[ContactName.Key(input.Label)].FirstOrDefault()
                    ?? loose[ContactName.Key(contact)].FirstOrDefault()
                )
                is not { } row
            )
            {
                unlisted.Add(input.Label);
                continue;
            }
            var word = row.OptionalText("type");
            var type =
                "EEG".Equals(word, StringComparison.OrdinalIgnoreCase) && (namesContacts || !intracranial)
                    ? ChannelType.Scalp
                    : AuxiliaryNames.FromWord(word);

            // The description is free text, and the reason leaves the site.
            var bad = "bad".Equals(row.OptionalText("status"), StringComparison.OrdinalIgnoreCase);
            var why =
                bad && row.OptionalText("status_description") is { } description
                    ? $": {Wording.Short(draft.Patient.Redactor()(description))}"
                    : "";
            draft.Inputs[index] = input with
            {
                Type = type ?? input.Type,
                BadReason = bad ? $"marked bad in channels.tsv{why}" : input.BadReason,
            };
        }
        if (unlisted.Count > 0)
            draft.Warnings.Add(
                $"channels.tsv does not list these inputs, so their type and status are not taken from it: {Wording.Some(unlisted)}."
            );
        Label(draft.SozLabels, table, row => Says(row, "soz") || row.OptionalFlag("soz") == true);
        Label(draft.ResectedLabels, table, row =>
            Says(row, "resect", "resected") || row.OptionalFlag("resected|resection") == true
        );
    }

    private static void Electrodes(Draft draft, Table table)
    {
        if (table.Rows.Any(row => row.OptionalNumber("x|r|l") is not null && row.OptionalNumber("z|s") is not null))
            Positions(draft, table.Name);
        Label(draft.SozLabels, table, row => row.OptionalFlag("soz") == true);
        Label(draft.ResectedLabels, table, row => row.OptionalFlag("resected|resection") == true);
    }

    /// <summary>
    /// Positions that nobody asked for must not stop an analysis, so a table in doubt gives a warning.
    /// </summary>
    private static void Positions(Draft draft, string path)
    {
        try
        {
            var table = ElectrodeTable.Read(path);
            if (Contracts.Anatomy.AnatomyLimits.Problems(table.Contacts).FirstOrDefault() is { } problem)
                throw new InputException(problem);
            if (table.SideWarning is { } warning)
                draft.Warnings.Add(warning);
            draft.ElectrodesFile = path;
        }
        catch (InputException error)
        {
            // The warning leaves the site, and the path may name the patient.
            var cause = error.Message.Replace(path[..^"electrodes.tsv".Length], "", StringComparison.Ordinal);
            draft.Warnings.Add($"The data set's positions are not used. {cause}");
        }
    }

    private static void Label(List<string> labels, Table table, Func<TableRow, bool> marked) =>
        labels.AddRange([
            .. table.Rows.Where(marked).Select(row => ContactName.Clean(row.Text("name"))).Except(labels),
        ]);
}
