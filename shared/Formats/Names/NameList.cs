using SozMap.Contracts;
using SozMap.Tables;

namespace SozMap.Formats;

/// <summary>Contacts or channels that a user lists, as in `--soz`.</summary>
public static class NameList
{
    private const string NameColumn =
        "channel|name|contact|channels|contacts|names|channel name|contact name|label|electrode|electrodes";
    private const string FlagColumn = "soz|is soz|in soz|seizure onset zone|seizure onset";
    private static readonly string[] Extensions = [".txt", ".tsv", ".csv", ".xlsx", ".xls"];

    /// <summary>Clean names, each once, from typed names or from the file that the text names.</summary>
    public static IReadOnlyList<string> Read(string namesOrPath) =>
        File.Exists(namesOrPath)
        || namesOrPath.Contains(Path.DirectorySeparatorChar, StringComparison.Ordinal)
        || Extensions.Contains(Path.GetExtension(namesOrPath).ToLowerInvariant())
            ? Read(TextFile.Bytes(namesOrPath), namesOrPath)
            : Parse(namesOrPath);

    /// <summary>A bare list, or a table's column of names. If the table has a column `soz`, only the rows that it marks.</summary>
    public static IReadOnlyList<string> Read(byte[] bytes, string name)
    {
        var readings = Table.Readings(bytes, name);
        IEnumerable<string> cells;
        if (
            Table.Find(
                [
                    .. readings.Where(reading =>
                        reading.Delimiter != ' ' || reading.Lines.Take(2).Count(line => line.Cells.Length > 1) == 2
                    ),
                ],
                name,
                [NameColumn]
            ) is
            { } table
        )
        {
            // BIDS data sets mark the zone in a channel's description.
            var described = !table.Has(FlagColumn) && table.Has("status_description");
            cells = table
                .Rows.Where(row =>
                    described
                        ? Bids.BidsSidecars.Says(row, "soz")
                        : !table.Has(FlagColumn) || row.OptionalFlag(FlagColumn) == true
                )
                .Select(row => row.OptionalText(NameColumn) ?? "");
        }
        else
        {
            var lines = readings.Select(reading => reading.Lines.ToList()).FirstOrDefault(sheet => sheet.Count > 0)
                ?? [];
            if (lines.Find(line => line.Cells.Any(cell => cell is [Spreadsheet.DateMark, ..])) is { } dated)
                throw new InputException(
                    $"{name}, line {dated.Number}: Excel has turned a name into a date. Format the column as text and type it again."
                );
            cells = lines
                .SkipWhile((line, index) => index < lines.Count - 1 && IsTitle(line))
                .SelectMany(line => line.Cells)
                .Select(cell => cell.TrimStart(Spreadsheet.NumberMark));
        }
        var names = Parse(string.Join(',', cells));
        if (names.Any(listed => listed.Contains(TextFile.Unreadable, StringComparison.Ordinal)))
            throw new InputException($"{name} {TextFile.UnreadableAdvice}");
        return names.Count > 0
            ? names
            : throw new InputException($"{name} lists no contact. Write one name a line, such as A1.");
    }

    /// <summary>
    /// Names between commas, semicolons or lines; A1..4 is A1-A4. Spaces part names too, where every word is a numbered
    /// contact.
    /// </summary>
    public static IReadOnlyList<string> Parse(string text) =>
        [
            .. text.Replace("..", "-", StringComparison.Ordinal)
                .Split(
                    [',', ';', '\t', '\n', '\r'],
                    StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                )
                .Select(part => part is ['"', .. var inner, '"'] ? inner : part)
                .SelectMany(part =>
                    part.Split(' ', StringSplitOptions.RemoveEmptyEntries) is var words && words.All(IsContact)
                        ? words
                        : [part]
                )
                .Select(ContactName.Clean)
                .Where(name => name.Length > 0)
                .Distinct(),
        ];

    private static bool IsContact(string word) =>
        ContactName.Contacts(word).All(contact => ContactName.Split(contact) is not null);

    private static bool IsTitle(Line line) =>
        string.Join(' ', line.Cells) is var text
        && (
            Table.Key(text) is "soz" or "seizureonsetzone"
            || text.EndsWith(':')
            || text.StartsWith("sep=", StringComparison.Ordinal)
            || text.Split(' ').Count(word => word.Length > 1 && word.All(char.IsLetter) && word.Any(char.IsLower)) > 1
        );
}
