using System.Globalization;

namespace SozMap.Contracts.Recordings;

/// <summary>A contact's name as its electrode and its number.</summary>
public static class NumberedName
{
    private const int MostDigits = 6;

    /// <summary>An underscore keeps contact 1 of T1 apart from contact 11 of T.</summary>
    public static string Of(string electrode, int number) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{electrode}{(electrode is [.., >= '0' and <= '9'] ? "_" : "")}{number}"
        );

    /// <summary>L'7 and L7' give (L', 7). Null for a name without a number.</summary>
    public static (string Electrode, int Number)? Split(string bare)
    {
        var body = bare.TrimEnd('\'');
        var start = body.Length;
        while (start > 0 && char.IsAsciiDigit(body[start - 1]))
            start--;
        var electrode = body[..start].TrimEnd(' ', '_', '-', '.').Replace(" ", "", StringComparison.Ordinal);
        return body.Length - start is > 0 and <= MostDigits && electrode.Any(char.IsLetter)
            ? (electrode + bare[body.Length..], int.Parse(body.AsSpan(start), CultureInfo.InvariantCulture))
            : null;
    }
}
