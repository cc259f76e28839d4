using System.Text;
using System.Text.Unicode;
using SozMap.Contracts;

namespace SozMap.Tables;

/// <summary>Small files that people edit, in whichever encoding their program chose.</summary>
public static class TextFile
{
    public const int MostBytes = 64 << 20;

    /// <summary>
    /// Stands for a character whose code page cannot be told. It matters only in a cell that is used.
    /// </summary>
    public const char Unreadable = '\uFFFD';

    public const string UnreadableAdvice =
        "has letters in an encoding that cannot be told. Save the file as UTF-8 (in Excel, 'CSV UTF-8') or as .xlsx.";

    /// <summary>The text, with every line ended by a line feed.</summary>
    public static string Read(string path) => Decode(Bytes(path), path);

    public static Encoding CodePage(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.Latin1;

    /// <summary>UTF-8 if it is valid as such, else Windows-1252, which includes Latin-1's letters.</summary>
    public static string Utf8OrWindows1252(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePage(1252)).GetString(bytes);

    internal static byte[] Bytes(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file.");
        if (!File.Exists(path))
            throw new InputException($"{path} does not exist. Check the path.");

        // A pipe has no length to check beforehand.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var copy = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = file.Read(buffer)) > 0; )
        {
            if (copy.Length + count > MostBytes || (file.CanSeek && file.Length > MostBytes))
                throw TooLarge(path);
            copy.Write(buffer, 0, count);
        }
        return copy.ToArray();
    }

    internal static InputException TooLarge(string name) =>
        new(
            $"{name} is larger than {MostBytes >> 20} MB, the limit for a table or a settings file. "
                + "Check that it is the right file."
        );

    /// <summary>By its byte-order mark or its zero bytes; else as UTF-8 if it is valid, or as Windows-1252.</summary>
    internal static string Guess(ReadOnlySpan<byte> bytes)
    {
        var text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, false).GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            [0xEF, 0xBB, 0xBF, ..] => Utf8OrWindows1252(bytes[3..]),
            _ => Utf8OrWindows1252(bytes),
        };
        return text.Replace("\uFEFF", "", StringComparison.Ordinal).TrimEnd('\0', '\u001A');
    }

    internal static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        var text = Guess(bytes);
        if (
            text.Contains('\0', StringComparison.Ordinal)
            || text.StartsWith("%PDF", StringComparison.Ordinal)
            || text.StartsWith(@"{\rtf", StringComparison.Ordinal)
        )
            throw new InputException($"{name} is not plain text. Save it as UTF-8 text or CSV.");
        if (
            bytes is not ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
            && !bytes.Contains((byte)0)
            && !Utf8.IsValid(bytes)
            && !IsWestern(text)
        )
            text = Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF');
        return text.ReplaceLineEndings("\n");
    }

    /// <summary>
    /// Other code pages, and UTF-8 with a stray byte, give Windows-1252 long runs of accents, or signs that nobody
    /// types.
    /// </summary>
    private static bool IsWestern(string text)
    {
        for (int index = 0, run = 0; index < text.Length; index++)
        {
            run = char.IsAscii(text[index]) ? 0 : run + 1;
            if (
                run > 2
                || (
                    run > 0
                    && !char.IsLetter(text[index])
                    && !"’‘“”„«»–—…·´°±²³×€§\u00A0".Contains(text[index], StringComparison.Ordinal)
                )
                || (run == 2 && text[index - 1] is 'Â' or 'Ã')
            )
            {
                return false;
            }
        }
        return true;
    }
}
