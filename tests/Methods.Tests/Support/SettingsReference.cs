using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Tests;

/// <summary>Writes docs/settings.md from the settings' records: their defaults, ranges and doc comments.</summary>
internal static class SettingsReference
{
    private const string Introduction = """
        # Settings

        `sozmap settings` prints every setting as JSON. Give `--settings` a file with only those that you change: each dot in a heading below stands for a group in braces, and the file may hold `//` comments. An option on the command line overrides the file.

        ```json
        { "detection": { "staba": { "threshold_sd": 4 } } }
        ```

        A band is written `{ "low_hz": 80, "high_hz": 250 }`. Where a number has no range here, other settings bound it, and a wrong value is refused with the range that holds. Some constants of the methods are fixed in the code, and are no settings.

        This page is generated from the code, as [Tests](testing.md) describes.

        """;

    public static string Write()
    {
        var summaries = new[] { typeof(AnalysisSettings), typeof(Method) }
            .Select(type => XDocument.Load(Path.ChangeExtension(type.Assembly.Location, ".xml")))
            .SelectMany(document => document.Descendants("member"))
            .ToDictionary(member => (string)member.Attribute("name"), member => Text(member.Element("summary")));
        var settings = SettingsSchema
            .List(new AnalysisSettings())
            .Where(setting => setting.Property.DeclaringType.Assembly != typeof(SettingsReference).Assembly);

        var page = new StringBuilder(Introduction);
        foreach (var group in settings.GroupBy(setting => setting.Key[..setting.Key.LastIndexOf('.')]))
        {
            page.Append(null, $"\n## `{group.Key}`\n\n");
            if (summaries.GetValueOrDefault($"T:{group.First().Property.DeclaringType.FullName}") is { } subject)
                page.Append(subject).Append("\n\n");
            page.Append("| Key | Default | Range | Meaning |\n|---|---|---|---|\n");
            foreach (var setting in group)
            {
                var meaning = summaries.GetValueOrDefault(
                    $"P:{setting.Property.DeclaringType.FullName}.{setting.Property.Name}"
                );
                Assert.False(
                    string.IsNullOrEmpty(meaning),
                    $"The setting {setting.Key} needs a summary, for docs/settings.md."
                );
                page.Append(
                    null,
                    $"| `{setting.Key.Split('.')[^1]}` | {Default(setting)} | {Range(setting)} | {meaning} |\n"
                );
            }
        }
        return page.ToString();
    }

    private static string Default(Setting setting) =>
        setting.Value is Band band ? band.ToString() : $"`{Encoding.UTF8.GetString(Json.ToBytes(setting.Value))}`";

    private static string Range(Setting setting) =>
        setting.Value is Enum choice
            ? string.Join(", ", Enum.GetNames(choice.GetType()).Select(JsonNamingPolicy.KebabCaseLower.ConvertName))
        : setting.Least is null ? ""
        : $"{setting.Least} to {setting.Most}";

    /// <summary>A reference to another setting becomes its key.</summary>
    private static string Text(XElement summary)
    {
        var parts = (summary?.Nodes() ?? []).Select(node =>
            node is XElement reference
                ? $"`{JsonNamingPolicy.SnakeCaseLower.ConvertName(((string)reference.Attribute("cref") ?? reference.Value).Split('.')[^1])}`"
                : ((XText)node).Value
        );
        return Regex.Replace(string.Concat(parts), @"\s+", " ").Trim().Replace("|", "\\|");
    }
}
