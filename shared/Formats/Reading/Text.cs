using System.Globalization;
using System.Text;
using SozMap.Tables;

namespace SozMap.Formats.Reading;

/// <summary>Text in files that do not state their encoding.</summary>
internal static class Text
{
    public static Encoding CodePage(int number) => TextFile.CodePage(number);

    /// <summary>UTF-8 if it is valid as such, else Windows-1252, which includes Latin-1's letters.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => TextFile.Utf8OrWindows1252(bytes);

    /// <summary>A fixed-width field, padded with spaces or ended by a zero.</summary>
    public static string Field(ReadOnlySpan<byte> bytes) => Decode(Unpadded(bytes)).Trim();

    public static ReadOnlySpan<byte> Unpadded(ReadOnlySpan<byte> field)
    {
        var text = field.TrimStart((byte)0);
        var end = text.IndexOfAny((byte)0, (byte)1);
        return (end < 0 ? text : text[..end]).TrimEnd((byte)' ');
    }

    /// <summary>A header's number, which some recorders write with a decimal comma.</summary>
    public static double? Number(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    public static DateTime? Date(string text, string layout) =>
        DateTime.TryParseExact(text, layout, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is > 1800 and < 9000
            ? date
            : null;
}
