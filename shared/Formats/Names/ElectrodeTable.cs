using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Formats.Bids;
using SozMap.Tables;

namespace SozMap.Formats;

/// <summary>Contacts' positions in millimetres, from a table with a name, x, y and z.</summary>
/// <param name="Contacts">Those that have a position, under their clean names.</param>
/// <param name="Frame">What a BIDS coordsystem.json beside the table calls the frame.</param>
/// <param name="Warnings">Whole sentences without the path.</param>
public sealed record ElectrodeTable(IReadOnlyList<Contact> Contacts, string? Frame, IReadOnlyList<string> Warnings)
{
    private const string NameColumn = "name|contact|channel|contact name|channel name|electrode|label";
    private static readonly string[] Axes = ["x|x mm|x m|x cm|r", "y|y mm|y m|y cm|a", "z|z mm|z m|z cm|s"];

    public static ElectrodeTable Read(string path)
    {
        var table = Table.Read(path, [NameColumn, .. Axes]);
        var sidecar = path.EndsWith("electrodes.tsv", StringComparison.Ordinal)
            ? $"{path[..^"electrodes.tsv".Length]}coordsystem.json"
            : null;
        var system = File.Exists(sidecar) ? BidsSidecars.Values(sidecar) : [];
        return From(
            table,
            system.GetValueOrDefault("iEEGCoordinateUnits"),
            system.GetValueOrDefault("iEEGCoordinateSystem")
        );
    }

    /// <summary>The same, for an upload.</summary>
    public static ElectrodeTable Read(byte[] bytes, string name) =>
        From(Table.Read(bytes, name, [NameColumn, .. Axes]), null, null);

    /// <summary>Millimetres in a unit of these coordinates. A head is wider than half a millimetre and narrower than half a metre.</summary>
    /// <param name="points">Positions as written.</param>
    /// <param name="statedUnit">m, cm or mm, if the file says.</param>
    public static double MillimetresPerUnit(IReadOnlyCollection<Point3> points, string? statedUnit = null)
    {
        var largest = points
            .Select(point => Math.Max(Math.Abs(point.X), Math.Max(Math.Abs(point.Y), Math.Abs(point.Z))))
            .DefaultIfEmpty()
            .Max();
        return largest is > 0 and < 0.5 ? 1000
            : statedUnit == "cm" && largest < 50 ? 10
            : 1;
    }

    private static ElectrodeTable From(Table table, string? unit, string? frame)
    {
        if (frame == "Pixels" || unit == "pixels")
            throw new InputException($"{table.Name} gives pixels of a photograph. Give positions in millimetres.");
        List<Contact> contacts = [];
        HashSet<string> names = [];
        List<string> unplaced = [];
        foreach (var row in table.Rows)
        {
            var name = ContactName.Clean(row.Text(NameColumn));
            var place = Array.ConvertAll(Axes, row.OptionalNumber);
            if (place is not [{ } x, { } y, { } z])
            {
                unplaced.Add(
                    place.All(value => value is null)
                        ? name
                        : throw row.Problem($"{name} lacks a coordinate. Give x, y and z, or none.")
                );
                continue;
            }
            if (!names.Add(name))
                throw row.Problem($"{name} is listed twice. Keep one row.");
            contacts.Add(
                new()
                {
                    Name = name,
                    Position = new(x, y, z),
                    Group = row.OptionalText("group|shaft"),
                    SizeMm2 = row.OptionalNumber("size"),
                    Type = row.OptionalText("type"),
                    Label =
                        table.Heading(NameColumn) == table.Heading("label")
                            ? null
                            : row.OptionalText("label|region|Destrieux_label_text"),
                    Tissue = Enum.GetValues<Tissue>()
                        .FirstOrDefault(tissue =>
                            tissue.ToString().Equals(row.OptionalText("tissue"), StringComparison.OrdinalIgnoreCase)
                        ),
                }
            );
        }
        if (contacts.Count == 0)
            throw new InputException(
                $"{table.Name} has no contact with coordinates. Give x, y and z for at least one."
            );
        unit ??= table.Heading(Axes[0])?.Contains("cm", StringComparison.OrdinalIgnoreCase) == true ? "cm" : null;
        var scale = MillimetresPerUnit([.. contacts.Select(contact => contact.Position)], unit);
        List<string> warnings =
            unplaced.Count > 0 ? [$"These contacts have no position: {Wording.Some(unplaced)}."] : [];
        if (scale == 1000 && unit != "m")
            warnings.Add("All coordinates are below 0.5, so they are read as metres.");
        else if (scale == 1 && unit is "m" or "cm")
            warnings.Add(
                $"The coordinates are said to be in {unit}, but are too large for that. They are read as millimetres."
            );
        return new(
            [
                .. contacts.Select(contact =>
                    scale == 1 ? contact : contact with { Position = Scale(contact.Position, scale) }
                ),
            ],
            frame,
            warnings
        );
    }

    private static Point3 Scale(Point3 point, double scale) =>
        new(Math.Round(point.X * scale, 9), Math.Round(point.Y * scale, 9), Math.Round(point.Z * scale, 9));
}
