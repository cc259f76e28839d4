using System.Buffers.Binary;
using SozMap.Formats.Reading;
using static SozMap.Formats.Mef.MefLayout;

namespace SozMap.Formats.Mef;

/// <summary>Notes and seizures from the .rdat files of a session, its channels and their segments.</summary>
/// <param name="draft">Receives them.</param>
/// <param name="metadata">Has the keys and the offset of time.</param>
/// <param name="startMicroseconds">Of the recording's first sample.</param>
internal sealed class MefNotes(Draft draft, MefMetadata metadata, double startMicroseconds)
{
    /// <summary>Writers often repeat a note in every channel.</summary>
    private readonly HashSet<(long Time, string Text)> seen = [];

    private bool anyLocked;
    private bool anyDamaged;

    public void Read(IEnumerable<string> folders)
    {
        foreach (var path in folders.SelectMany(folder => FolderEntries.Files(folder, ".rdat")))
        {
            try
            {
                ReadFile(path);
            }
            catch (InvalidDataException)
            {
                anyDamaged = true;
            }
        }
        if (anyDamaged)
            draft.Warnings.Add("An .rdat file is damaged, so annotations are missing. Copy the session again.");
        if (anyLocked)
            draft.Warnings.Add(
                "Its notes are encrypted, so annotations and marked seizures are missing. "
                    + $"Put the level 2 password in {ReadOptions.MefPasswordVariable}."
            );
    }

    private static long Whole(ReadOnlySpan<byte> body, int place) =>
        body.Length >= (place + 1) * sizeof(long)
            ? BinaryPrimitives.ReadInt64LittleEndian(body[(place * sizeof(long))..])
            : throw new InvalidDataException();

    private static string Words(ReadOnlySpan<byte> body) =>
        LegacyText.Keep(body.IndexOf((byte)0) is >= 0 and var end ? body[..end] : body);

    private void ReadFile(string path)
    {
        using var file = BinaryFile.HoldsBytes(path)
            ? new BinaryFile(draft.Uses(path))
            : throw new InvalidDataException();
        var records = new HeaderReader(file);
        anyDamaged |= file.Length < Header.Bytes;
        for (long at = Header.Bytes; at < file.Length; at += Note.Body + records.U32(at + Note.BodyBytes))
        {
            var record = records.Bytes(at, Note.Body + records.U32(at + Note.BodyBytes)).ToArray();
            if (!MefChecksum.Holds(record))
                throw new InvalidDataException();
            var type = Text.Field(record.AsSpan(Note.Type, 4));
            if (type is not ("Note" or "EDFA" or "Seiz"))
                continue;
            if (metadata.Keys.TryOpen((sbyte)record[Note.Level], record.AsSpan(Note.Body)))
                ReadBody(type, BitConverter.ToInt64(record, Note.Time), record.AsSpan(Note.Body));
            else
                anyLocked = true;
        }
    }

    /// <summary>
    /// An EDF annotation has a duration before its text. A seizure has an onset, an offset and a duration.
    /// </summary>
    private void ReadBody(string type, long time, ReadOnlySpan<byte> body)
    {
        if (type == "Note")
            Add(time, 0, Words(body));
        else if (type == "EDFA")
            Add(time, Whole(body, 0), Words(body[sizeof(long)..]));
        else
            Add(
                Whole(body, 0) is not (long.MinValue or 0 or -1) and var onset ? onset : time,
                Whole(body, 2),
                "Seizure"
            );
    }

    private void Add(long time, long durationMicroseconds, string text)
    {
        if (seen.Add((time, text)))
            draft.Annotate((metadata.Microseconds(time) - startMicroseconds) / 1e6, durationMicroseconds / 1e6, text);
    }
}
