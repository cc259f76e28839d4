using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Formats;
using SozMap.Tables;

namespace SozMap.Imaging.Inputs;

/// <summary>The tables that give shafts their names.</summary>
internal static class PlanTable
{
    private const string Name = "name|electrode|shaft|trajectory|group";
    private const string Old = "old|from|group|shaft|old name";
    private const string New = "new|to|name|new name";
    private static readonly string[] Entry = Columns("entry", "ep");
    private static readonly string[] Target = Columns("target", "tp");

    /// <param name="path">A row for each trajectory.</param>
    /// <param name="given">The frame by the user's word.</param>
    /// <param name="head">Whose scanner RAS the result is in.</param>
    /// <param name="readAs">Is told which frame the numbers were read in.</param>
    public static List<PlannedShaft> Read(
        string path,
        CoordinateFrame? given = null,
        IHead? head = null,
        Action<CoordinateFrame>? readAs = null
    )
    {
        var table = Table.Read(path, [Name, .. Entry, .. Target]);
        if (table.Rows.Count == 0)
            throw new InputException($"{path} has no trajectory. Give a row for each shaft.");
        Point3 Point(TableRow row, string[] columns) =>
            new(row.Number(columns[0]), row.Number(columns[1]), row.Number(columns[2]));
        var scale = ElectrodeTable.MillimetresPerUnit([
            .. table.Rows.SelectMany(row => new[] { Point(row, Entry), Point(row, Target) }),
        ]);
        var frame = ElectrodeTable.FrameOf(path, table.Heading(Entry[0])!, given);
        readAs?.Invoke(frame);
        Point3 Placed(TableRow row, string[] columns) =>
            new FramedPoint(frame, Point(row, columns) * scale).InScannerRas(head ?? new Head(null, null, null));
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        List<PlannedShaft> plan = [];
        foreach (var row in table.Rows)
        {
            var shaft = new PlannedShaft(
                ShaftName(row, Name, names),
                Placed(row, Entry),
                Placed(row, Target),
                row.OptionalText("model"),
                row.OptionalCount("contacts|number of contacts|count")
            );
            plan.Add(
                shaft.Entry.DistanceTo(shaft.Target) is >= 5 and <= 300
                    ? shaft
                    : throw row.Problem(
                        $"the entry of {shaft.Name} is {shaft.Entry.DistanceTo(shaft.Target):0.#} mm from its target. Give both points in millimetres."
                    )
            );
        }
        return plan;
    }

    public static Dictionary<string, string> Renames(string path)
    {
        HashSet<string> olds = new(StringComparer.OrdinalIgnoreCase),
            news = new(StringComparer.OrdinalIgnoreCase);
        return Table
            .Read(path, Old, New)
            .Rows.ToDictionary(row => ShaftName(row, Old, olds), row => ShaftName(row, New, news));
    }

    private static string[] Columns(string word, string brief) =>
        [.. "xyz".Select(axis => $"{word}_{axis}|{word} {axis} mm|{axis} {word}|{word} point {axis}|{brief} {axis}")];

    /// <summary>Spelt as it will be in a contact's clean name, so that results match recordings.</summary>
    private static string ShaftName(TableRow row, string column, HashSet<string> seen)
    {
        var typed = row.Text(column);
        if (
            ContactName.Split(ContactName.Of(typed, 1)) is not var (name, _)
            || name.Length > AnatomyLimits.NameCharacters - 4
        )
            throw row.Problem(
                $"'{Wording.Short(typed)}' cannot name a shaft. Write it as the recording does, without a contact's number."
            );
        return seen.Add(name) ? name : throw row.Problem($"{name} is listed twice. Keep one row.");
    }
}
