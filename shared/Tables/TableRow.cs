using SozMap.Contracts;

namespace SozMap.Tables;

/// <summary>
/// One row of a <see cref="Table"/>. A cell that cannot be what is asked for gives a message with the file, line and
/// value.
/// </summary>
public sealed class TableRow
{
    private readonly Table table;

    internal TableRow(Table table, Line line) => (this.table, Line, Cells) = (table, line.Number, line.Cells);

    /// <summary>In the file, from 1.</summary>
    public int Line { get; }

    internal string[] Cells { get; }

    public string Text(string column) => OptionalText(column) ?? throw Empty(column);

    /// <summary>Null when the column is absent, or the cell is empty or n/a.</summary>
    public string? OptionalText(string column) => OptionalText(table.IndexOf(column));

    /// <summary>By its position in <see cref="Table.Columns"/>.</summary>
    public string? OptionalText(int column) =>
        Cell(column) switch
        {
            [Spreadsheet.DateMark, .. var date] => throw Problem(
                $"Excel has turned '{Title(column)}' into the date {date}. Format the column as text and type it again."
            ),
            [Spreadsheet.NumberMark, .. var number] => number,
            ['\'', '=' or '+' or '-' or '@' or '"', ..] guarded => guarded[1..],
            "" or "n/a" or "N/A" or "#N/A" => null,
            var cell => cell.Contains(TextFile.Unreadable, StringComparison.Ordinal)
                ? throw Problem($"'{Title(column)}' {TextFile.UnreadableAdvice}")
                : cell,
        };

    public double Number(string column) => OptionalNumber(column) ?? throw Empty(column);

    public double? OptionalNumber(string column) => OptionalNumber(table.IndexOf(column));

    public double? OptionalNumber(int column)
    {
        if (
            OptionalText(column) is not { } text
            || text.ToUpperInvariant() is "NA" or "NAN" or "NULL" or "NONE" or "-" or "\u2013" or "\u2014"
        )
            return null;
        var cell = Cell(column) is [Spreadsheet.NumberMark, ..] exact ? exact : text;
        var mark = Numbers.IsAmbiguous(cell) ? table.DecimalMark(column) : '.';
        if (mark is null && cell.Contains(',', StringComparison.Ordinal) && !table.SuggestsDecimalComma)
            throw Problem(
                $"'{Title(column)}' is {text}, where the comma may mark decimals or thousands. "
                    + "Write it with a decimal point, or without the comma."
            );
        return Numbers.Read(cell, mark ?? (cell.Contains(',', StringComparison.Ordinal) ? ',' : '.'))
            ?? throw Problem(
                $"'{Title(column)}' is '{Wording.Short(text)}', which is not a number. "
                    + "Write the number alone, such as 12.5."
            );
    }

    /// <summary>A whole number that is not negative.</summary>
    public int Count(string column) => OptionalCount(column) ?? throw Empty(column);

    public int? OptionalCount(string column) =>
        OptionalNumber(column) switch
        {
            null => null,
            >= 0 and <= int.MaxValue and var value when double.IsInteger(value) => (int)value,
            _ => throw Problem(
                $"'{First(column)}' is {Wording.Short(Text(column))}. "
                    + "Write a whole number, 0 or more, without separators."
            ),
        };

    /// <summary>Reads yes and no, true and false, 1 and 0, and a cross.</summary>
    public bool? OptionalFlag(string column) =>
        OptionalText(column)?.ToUpperInvariant() switch
        {
            null => null,
            "YES" or "Y" or "TRUE" or "1" or "1.0" or "X" or "JA" or "OUI" or "SI" or "WAHR" or "VRAI" => true,
            "NO" or "N" or "FALSE" or "0" or "0.0" or "-" or "NEIN" or "NON" or "FALSCH" or "FAUX" => false,
            _ => throw Problem($"'{First(column)}' is '{Wording.Short(Text(column))}'. Write yes or no."),
        };

    /// <summary>An error to throw, with the file and the line in front of the message.</summary>
    public InputException Problem(string message) => new($"{table.Name}, line {Line}: {message}");

    private static string First(string column) => column.Split('|')[0];

    private string Title(int column) => Wording.Short(table.Columns[column]);

    private string Cell(int column) => column >= 0 && column < Cells.Length ? Cells[column] : "";

    private InputException Empty(string column) =>
        Problem($"'{First(column)}' has no value. Fill it in, or remove the row.");
}
