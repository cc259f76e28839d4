using System.Globalization;
using SozMap.Contracts;
using SozMap.Formats;
using SozMap.Tables;

namespace SozMap.Exports;

/// <summary>Every table of a result folder as a sheet, after one that says what they are.</summary>
public static class WorkbookExport
{
    private static readonly string[] First = ["channels.tsv", "areas.tsv", "rates.tsv", "events.tsv"];

    /// <summary>Their values may look like numbers, as contact 1E2 does.</summary>
    private static readonly string[] TextColumns =
    [
        "channel",
        "channels",
        "name",
        "contacts",
        "electrode",
        "patient",
        "label",
        "stimulus",
    ];

    public static void Write(ExportedResults results, string path)
    {
        var names = First
            .Where(results.Has)
            .Union(
                new DirectoryInfo(results.Folder)
                    .EnumerateFiles("*.tsv")
                    .Select(file => file.Name)
                    .Order(StringComparer.Ordinal)
            )
            .ToList();
        if (names.Count == 0)
            throw new InputException($"{results.Folder} has no tables. Name the folder of a finished analysis.");
        OutputFile.Write(path, stream =>
        {
            using var book = new Workbook(stream);
            book.Add(
                "about",
                ["item", "value"],
                [
                    ["finding", results.Stated("finding")],
                    ["data", results.Simulated ? "simulated" : "recorded"],
                    ["program", $"SozMap {results.Stated("version")}".Trim()],
                    ["use", "For research. SozMap is not a medical device, and this is no resection map."],
                ]
            );
            foreach (var name in names)
                book.Add(
                    Path.GetFileNameWithoutExtension(name),
                    results.Pieces(name).First().Columns,
                    results.Pieces(name).SelectMany(Rows)
                );
        });
    }

    private static IEnumerable<object?[]> Rows(Table table)
    {
        var isText = table.Columns.Select(TextColumns.Contains).ToArray();
        return table.Rows.Select(row =>
            isText
                .Select(
                    object? (text, column) =>
                        row.OptionalText(column) is var cell
                        && !text
                        && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                        && double.IsFinite(number)
                            ? number
                            : cell
                )
                .ToArray()
        );
    }
}
