using System.Globalization;

namespace SozMap.Tables;

/// <summary>Numbers as locales spell them. Only 1,234 and 1.234 are ambiguous, and other cells settle those.</summary>
internal static class Numbers
{
    /// <summary>The decimal mark that the cells show beyond doubt; null if they show none, or both.</summary>
    public static char? DecimalMark(IEnumerable<string> cells)
    {
        var marks = cells
            .Select(Plain)
            .Select(cell => Mark(cell) is { } mark && Parse(cell, mark) is not null ? mark : default(char?))
            .OfType<char>()
            .Distinct()
            .Take(2)
            .ToList();
        return marks is [var only] ? only : null;
    }

    public static bool IsAmbiguous(string cell) =>
        Plain(cell).TrimStart('-', '+') is [>= '1' and <= '9', .., ',' or '.', _, _, _] and { Length: <= 7 } digits
        && digits.Count(char.IsAsciiDigit) == digits.Length - 1;

    /// <param name="cell">The text.</param>
    /// <param name="usualMark">What the cell's neighbours use.</param>
    public static double? Read(string cell, char usualMark)
    {
        var text = Plain(cell);
        return text is [Spreadsheet.NumberMark, .. var exact]
            ? Parse(exact, '.')
            : Parse(text, Mark(text) ?? usualMark);
    }

    private static string Plain(string cell) =>
        cell.Replace('\u2212', '-')
            .Replace('\u2013', '-')
            .Replace('\u00A0', ' ')
            .Replace('\u202F', ' ')
            .Replace('\u2019', '\'');

    private static char? Mark(string text)
    {
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || IsAmbiguous(text))
            return null;
        return text.IndexOf(text[last], StringComparison.Ordinal) == last ? text[last]
            : text[last] == '.' ? ','
            : '.';
    }

    private static double? Parse(string text, char mark)
    {
        var whole = text.IndexOf(mark, StringComparison.Ordinal) is >= 0 and var at ? text[..at] : text;
        var groups = whole.Split(mark == '.' ? ',' : '.', ' ', '\'');
        if (
            groups.Length > 1
            && (groups[0].TrimStart('-', '+').Length is < 1 or > 3 || groups.Skip(1).Any(group => group.Length != 3))
        )
            return null;
        var plain = string.Concat(groups) + text[whole.Length..].Replace(mark, '.');
        return
            double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;
    }
}
