using System.Text;

namespace SozMap.Formats.Reading;

/// <summary>
/// The Windows code page under which some texts look most like one language's clinical notes. General detectors need
/// paragraphs, and a recording may have one note of two words.
/// </summary>
/// <param name="CodePage">Its number.</param>
/// <param name="Language">For messages.</param>
/// <param name="Fits">False if even the best reading looks garbled.</param>
internal sealed record CodePageGuess(int CodePage, string Language, bool Fits)
{
    public const int Western = 1252;

    private const int MostTexts = 2000;

    // Points for a character. Those of two bytes get about twice as many, so that scripts compete on equal terms.
    private const double Foreign = -3;
    private const double Sign = 0.5;
    private const double Letter = 1;
    private const double EverydayIdeograph = 1.6;
    private const double Kana = 2.4;
    private const double KnownWord = 4;
    private const string Signs = "µ°±’‘“”„«»–—…·´×€§¿¡²³№\u00A0";

    public static CodePageGuess Of(IEnumerable<byte[]> texts)
    {
        var sample = texts.Take(MostTexts).ToList();
        var scores = NoteLanguage.All.Select(language =>
            (Language: language, Score: sample.Sum(bytes => Score(bytes, language)))
        );
        var best = scores.MaxBy(entry => entry.Score);
        var name = best.Language.CodePage == Western ? "Western European" : best.Language.Name;
        return new(best.Language.CodePage, name, best.Score > 0);
    }

    /// <summary>Drops the half of a character at which a field of fixed width may end.</summary>
    public static string Decode(byte[] bytes, Encoding encoding)
    {
        var text = new char[encoding.GetMaxCharCount(bytes.Length)];
        var marking = (Encoding)encoding.Clone();
        marking.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
        return new(text, 0, marking.GetDecoder().GetChars(bytes, text, flush: false));
    }

    private static double Score(byte[] bytes, NoteLanguage language)
    {
        var encoding = Text.CodePage(language.CodePage);
        var text = Decode(bytes, encoding);
        var score = KnownWord * language.Words.Count(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
        for (var index = 0; index < text.Length; index++)
        {
            if (char.IsAscii(text[index]))
                continue;
            var before = index > 0 ? text[index - 1] : ' ';
            var after = index + 1 < text.Length ? text[index + 1] : ' ';
            score += encoding.IsSingleByte
                ? Alphabetic(before, text[index], after, language)
                : Ideographic(before, text[index], after, encoding);
        }
        return score;
    }

    private static double Alphabetic(char before, char character, char after, NoteLanguage language)
    {
        if (Signs.Contains(character, StringComparison.Ordinal))
            return !char.IsAscii(before) && !char.IsAscii(after) ? -Sign : Sign;
        var isOwn =
            language.Letters.Contains(char.ToLowerInvariant(character), StringComparison.Ordinal)
            || language.Letters.Contains(character, StringComparison.Ordinal);
        if (!isOwn || (char.IsLower(before) && char.IsUpper(character)))
            return Foreign;

        // Accents lie among plain letters, and other alphabets keep apart from them.
        var besidePlain = char.IsAsciiLetter(before) || char.IsAsciiLetter(after);
        if (language.IsLatin)
            return besidePlain ? Letter : 0;
        if (besidePlain)
            return Foreign;
        return char.IsLetter(before) || char.IsLetter(after) ? 0.9 * Letter : 0;
    }

    private static double Ideographic(char before, char character, char after, Encoding encoding)
    {
        if (char.IsAsciiLetterLower(before) || char.IsAsciiLetterLower(after))
            return 0;
        var isJapanese = encoding.CodePage == 932;
        if (character is >= '\u3041' and <= '\u30FF')
            return isJapanese ? Kana : Foreign;
        if (character is >= '\uFF61' and <= '\uFF9F')
            return isJapanese ? Sign : Foreign;
        if (character is (>= '\u3000' and <= '\u301F') or (>= '\uFF01' and <= '\uFF5E'))
            return Letter;

        // Each national standard lists its everyday characters in one block of codes.
        var isEveryday = (encoding.CodePage, encoding.GetBytes([character])) switch
        {
            (932, [>= 0x88 and <= 0x98, _]) => true,
            (936, [>= 0xB0 and <= 0xD7, >= 0xA1]) => true,
            (949, [>= 0xB0 and <= 0xC8, >= 0xA1]) => true,
            (950, [>= 0xA4 and <= 0xC6, _]) => true,
            _ => false,
        };
        if (!isEveryday)
            return Foreign;

        // A Western sign and the letter after it, as in µV, also spell one ideograph.
        return char.IsAscii(before) && char.IsAscii(after) ? 0 : EverydayIdeograph;
    }
}
