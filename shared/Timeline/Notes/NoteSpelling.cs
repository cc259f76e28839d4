using System.Text;

namespace SozMap.Timeline;

/// <summary>One spelling for a word that is typed with or without its accents, in any case.</summary>
internal static class NoteSpelling
{
    // The product runs without ICU, so the runtime cannot decompose letters.
    private const string Accented = "àáâãäåąçćčďèéêëęěğìíîïıİłñńňòóôõöøőřśşšťùúûüůűýźżžёй";
    private const string Plain = "aaaaaaacccdeeeeeegiiiiiilnnnooooooorssstuuuuuuyzzzеи";
    private const int FullWidthOffset = 0xFEE0;

    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var letter in Narrow(text).ToLowerInvariant())
            folded.Append(letter > '\x7F' && Accented.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter);
        return folded.ToString();
    }

    /// <summary>
    /// With ASCII for East Asian keyboards' wide letters and signs, one kind of prime, and no combining accents.
    /// </summary>
    public static string Narrow(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(
                text.Where(letter => letter is < '\u0300' or > '\u036F')
                    .Select(letter =>
                        letter switch
                        {
                            > '\uFF00' and < '\uFF5F' => (char)(letter - FullWidthOffset),
                            '。' or '、' => ',',
                            '’' or '′' or '´' => '\'',
                            _ => letter,
                        }
                    )
            );

    /// <summary>Chinese, Japanese and Korean join their words without spaces.</summary>
    public static bool IsUnspaced(char letter) => letter >= '\u3040' && char.IsLetter(letter);
}
