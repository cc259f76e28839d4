using SozMap.Contracts;

namespace SozMap.Reporting.Web;

/// <summary>Checks what people type. It is kept as it is, and escaped wherever it is shown.</summary>
internal static class Typed
{
    public static string Line(string text, string what) =>
        text.Trim() is { Length: > 0 and <= 100 } line && !line.Any(char.IsControl)
            ? line
            : throw new InputException($"{what} must be one line of 1 to 100 characters.");

    public static string Note(string text, string what) =>
        text.Length <= 5000
            ? string.Concat(
                text.ReplaceLineEndings("\n")
                    .Trim()
                    .Select(character => char.IsControl(character) && character != '\n' ? ' ' : character)
            )
            : throw new InputException($"{what} may have up to 5,000 characters. Shorten it.");
}
