using System.Xml;

namespace SozMap.Formats;

public static class XmlText
{
    /// <summary>With a space for each character that XML cannot hold.</summary>
    public static string Of(string text) =>
        !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? text
            : string.Concat(
                text.EnumerateRunes()
                    .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : " ")
            );
}
