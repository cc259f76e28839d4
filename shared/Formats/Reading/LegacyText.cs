using System.Buffers;
using System.Text;
using System.Text.Unicode;
using SozMap.Tables;

namespace SozMap.Formats.Reading;

/// <summary>
/// Notes and names in the code page of the recorder's computer. One note is too short to show its code page, so readers
/// keep the bytes and all of a recording's text is decoded together. The patient's name then reads the same in the
/// header as in a note, which its removal depends on.
/// </summary>
internal static class LegacyText
{
    /// <summary>A byte from 128 up is kept as this private-use character plus its value.</summary>
    private const char KeptBase = '\uF700';

    /// <summary>UTF-8 is decoded at once. Other bytes are kept for <see cref="Settle"/>.</summary>
    public static string Keep(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes);

        // A field of fixed width may end inside a character.
        var text = new char[bytes.Length];
        var status = Utf8.ToUtf16(bytes, text, out var read, out var written, false, isFinalBlock: false);
        if (status == OperationStatus.NeedMoreData && written < read)
            return new(text, 0, written);
        for (var index = 0; index < bytes.Length; index++)
            text[index] = (char)(bytes[index] < 128 ? bytes[index] : KeptBase + bytes[index]);
        return new(text);
    }

    /// <summary>A fixed-width field, padded with spaces or ended by a zero.</summary>
    public static string Field(ReadOnlySpan<byte> bytes) => Keep(Text.Unpadded(bytes)).Trim();

    /// <summary>A text file that a recorder wrote.</summary>
    public static string Read(string path)
    {
        var bytes = TextFile.Bytes(path);
        var isUnicode = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..] or [_, 0, ..];
        return isUnicode ? TextFile.Guess(bytes) : Keep(bytes).TrimEnd('\0', '\u001A');
    }

    /// <summary>Decodes what was kept in the draft's notes, labels and patient.</summary>
    public static void Settle(Draft draft)
    {
        var kept = new HashSet<string>();
        foreach (var note in draft.Annotations)
            Collect(note.Text);
        foreach (var input in draft.Inputs)
            Collect(input.Label);
        var showsText = kept.Count > 0;
        Collect(draft.Patient.Name);
        Collect(draft.Patient.Id);
        if (kept.Count > 0)
            Decode(draft, kept, showsText);

        void Collect(string text)
        {
            if (IsKept(text))
                kept.Add(text);
        }
    }

    private static void Decode(Draft draft, HashSet<string> kept, bool showsText)
    {
        var guess = draft.Options.CodePage is null ? CodePageGuess.Of(kept.Select(Bytes)) : null;
        var encoding = Text.CodePage(guess?.CodePage ?? draft.Options.CodePage ?? CodePageGuess.Western);
        for (var index = 0; index < draft.Annotations.Count; index++)
            draft.Annotations[index] = draft.Annotations[index] with { Text = Decoded(draft.Annotations[index].Text) };
        for (var index = 0; index < draft.Inputs.Count; index++)
            draft.Inputs[index] = draft.Inputs[index] with { Label = Decoded(draft.Inputs[index].Label) };
        draft.Patient = draft.Patient.WithText(Decoded);
        if (showsText && guess is not (null or { CodePage: CodePageGuess.Western, Fits: true }))
            draft.Warnings.Add(
                $"Its text does not state its encoding, and is read as {guess.Language} (code page {guess.CodePage}). "
                    + $"If 'sozmap info' shows garbled notes, set {ReadOptions.CodePageVariable} to the code page of "
                    + "the recorder's computer."
            );

        string Decoded(string text) => IsKept(text) ? CodePageGuess.Decode(Bytes(text), encoding).Trim() : text;
    }

    private static bool IsKept(string text) =>
        text.AsSpan().ContainsAnyInRange((char)(KeptBase + 128), (char)(KeptBase + 255));

    private static byte[] Bytes(string kept) => [.. kept.Select(character => (byte)character)];
}
