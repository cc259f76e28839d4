using System.Text;
using System.Text.RegularExpressions;

namespace SozMap.Reporting.Pdf;

/// <summary>
/// PDFsharp draws its fonts' subset tags and its metadata's ids at random, and has no setting for either. Overwriting
/// them with text of the same length keeps every offset, and gives the same report the same bytes.
/// </summary>
internal static partial class Repeatable
{
    public static byte[] Of(byte[] pdf, byte[] digest)
    {
        var tag = string.Concat(digest[..6].Select(value => (char)('A' + (value % 26))));
        var text = SubsetTag().Replace(Encoding.Latin1.GetString(pdf), tag);
        return Encoding.Latin1.GetBytes(MetadataId().Replace(text, new Guid(digest.AsSpan(0, 16)).ToString()));
    }

    [GeneratedRegex(@"(?<=/(?:BaseFont|FontName) ?/)[A-Z]{6}(?=\+|#2B)")]
    private static partial Regex SubsetTag();

    [GeneratedRegex("(?<=ID>uuid:)[0-9a-f-]{36}")]
    private static partial Regex MetadataId();
}
