using System.Text;
using SozMap.Contracts;

namespace SozMap.Tables;

/// <summary>A line of a text file or a row of a sheet, counted from 1.</summary>
internal sealed record Line(int Number, string[] Cells);

/// <summary>Splits text into cells, as spreadsheets quote them.</summary>
internal static class Delimited
{
    /// <summary>In the order in which they are tried. A space stands for any run of blanks.</summary>
    public const string Delimiters = "\t;,| ";

    public const int MostColumns = 16_384;

    /// <summary>The lines that hold anything but a comment or a Markdown rule.</summary>
    public static IEnumerable<Line> Lines(string text, char delimiter, string name)
    {
        List<string> cells = [];
        for (int at = 0, number = 1; at < text.Length; at++, number++)
        {
            var first = number;
            var comment =
                text.AsSpan(at)
                is ['#', ' ' or '#', ..]
                    or ['`', '`', '`', ..]
                    or ['-', '-', '-', ..]
                    or ['|', '-' or ':', '-', ..]
                    or ['|', ' ', '-' or ':', '-', ..];
            for (cells.Clear(); ; at++)
            {
                var start = at;
                cells.Add(Cell(text, ref at, comment ? '\n' : delimiter));
                number += text.AsSpan(start, at - start).Count('\n');
                if (cells.Count > MostColumns)
                    throw new InputException(
                        $"{name}, line {first}: there are more than {MostColumns} columns, "
                            + "which is the limit. Check that it is the right file."
                    );
                if (at >= text.Length || text[at] == '\n')
                    break;
            }
            if (!comment && Used(cells) is [_, ..] used)
                yield return new(first, used);
        }
    }

    /// <summary>Trimmed, and without the empty cells that spreadsheets add at the end.</summary>
    public static string[] Used(List<string> cells)
    {
        for (var index = 0; index < cells.Count; index++)
            cells[index] = cells[index].Replace("\u200B", "", StringComparison.Ordinal).Trim();
        return [.. cells.Take(cells.FindLastIndex(cell => cell.Length > 0) + 1)];
    }

    private static string Cell(string text, ref int at, char delimiter)
    {
        while (at < text.Length && (text[at] == ' ' || (delimiter == ' ' && text[at] == '\t')))
            at++;
        if (text.AsSpan(at) is ['=', '"', ..] && Quoted(text, at + 1, delimiter) is var (literal, afterLiteral))
        {
            at = afterLiteral;
            return literal;
        }
        if (at < text.Length && text[at] == '"' && Quoted(text, at, delimiter) is var (quoted, after))
        {
            at = after;
            return quoted;
        }
        var length = text.AsSpan(at).IndexOfAny(delimiter, '\n', delimiter == ' ' ? '\t' : '\n');
        var cell = length < 0 ? text[at..] : text.Substring(at, length);
        at += cell.Length;
        return cell;
    }

    /// <summary>Null unless the closing quote ends a cell, so that a stray quote cannot swallow rows.</summary>
    private static (string Cell, int End)? Quoted(string text, int at, char delimiter)
    {
        var cell = new StringBuilder();
        for (at++; text.IndexOf('"', at) is >= 0 and var quote; at = quote + 2)
        {
            cell.Append(text, at, quote - at);
            if (text.AsSpan(quote) is ['"', '"', ..])
            {
                cell.Append('"');
                continue;
            }
            var end = quote + 1;
            while (delimiter != ' ' && end < text.Length && text[end] == ' ')
                end++;
            return end == text.Length || text[end] == delimiter || text[end] == '\n' ? (cell.ToString(), end) : null;
        }
        return null;
    }
}
