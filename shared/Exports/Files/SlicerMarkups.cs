using System.Text;
using System.Text.Json.Nodes;
using SozMap.Contracts.Anatomy;
using static System.FormattableString;

namespace SozMap.Exports;

/// <summary>A contact with the highest score among its channels; null when none of them was analysed.</summary>
public sealed record ScoredContact(Contact Contact, double? Score, int? Rank, bool InArea)
{
    internal string Description =>
        string.Join(
            "; ",
            new[]
            {
                Score is { } score ? Invariant($"score {score:G4}") : "no score",
                Rank is { } rank ? Invariant($"rank {rank}") : null,
                Contact.Label,
            }.OfType<string>()
        );
}

/// <summary>
/// Contacts as 3D Slicer's points, in LPS as Slicer itself saves them. Those in the area are selected, which Slicer
/// colours.
/// </summary>
public static class SlicerMarkups
{
    private const string Schema =
        "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/Schema/markups-schema-v1.0.0.json#";

    public static void Json(Stream stream, IReadOnlyList<ScoredContact> contacts)
    {
        var points = contacts.Select(
            (scored, index) =>
                new JsonObject
                {
                    ["id"] = Invariant($"{index + 1}"),
                    ["label"] = scored.Contact.Name,
                    ["description"] = scored.Description,
                    ["position"] = new JsonArray([.. Lps(scored.Contact.Position).Select(value => (JsonNode)value)]),
                    ["selected"] = scored.InArea,
                    ["locked"] = true,
                    ["positionStatus"] = "defined",
                }
        );
        var list = new JsonObject
        {
            ["type"] = "Fiducial",
            ["coordinateSystem"] = "LPS",
            ["locked"] = true,
            ["controlPoints"] = new JsonArray([.. points]),
            ["display"] = new JsonObject
            {
                ["color"] = new JsonArray(0.0, 0.45, 0.7),
                ["selectedColor"] = new JsonArray(0.84, 0.37, 0.0),
                ["textScale"] = 2.0,
            },
        };
        var options = new System.Text.Json.JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        stream.Write(
            Encoding.UTF8.GetBytes(
                new JsonObject { ["@schema"] = Schema, ["markups"] = new JsonArray(list) }.ToJsonString(options) + "\n"
            )
        );
    }

    public static void Csv(Stream stream, IReadOnlyList<ScoredContact> contacts)
    {
        var rows = contacts.Select(
            (scored, index) =>
                Invariant(
                    $"{index + 1},{string.Join(',', Lps(scored.Contact.Position).Select(value => Invariant($"{value}")))},0,0,0,1,1,{(scored.InArea ? 1 : 0)},1,{Cell(scored.Contact.Name)},{Cell(scored.Description)},\n"
                )
        );
        stream.Write(
            Encoding.UTF8.GetBytes(
                "# Markups fiducial file version = 4.11\n# CoordinateSystem = LPS\n# columns = "
                    + "id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID\n"
                    + string.Concat(rows)
            )
        );
    }

    private static double[] Lps(Point3 ras) => [0 - ras.X, 0 - ras.Y, ras.Z];

    private static string Cell(string text)
    {
        var line = (text is ['=' or '+' or '-' or '@', ..] ? "'" : "") + text.ReplaceLineEndings(" ");
        return line.AsSpan().ContainsAny(',', '"')
            ? $"\"{line.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : line;
    }
}
