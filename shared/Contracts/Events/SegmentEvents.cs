namespace SozMap.Contracts.Events;

/// <summary>
/// A kind of event that a detector looked for on a channel: where none was found, the rate is 0 and not missing.
/// </summary>
public readonly record struct Search(int Channel, EventType Type);

/// <summary>One detector's work on one segment.</summary>
/// <param name="Detector">Its name on the command line.</param>
/// <param name="Searches">Good channels only, and only the bands that their rate allows.</param>
/// <param name="Events">In order of onset, channel and type.</param>
/// <param name="Details">JSON of the detector's own, for its figures in the report.</param>
public sealed record DetectorRun(
    string Detector,
    IReadOnlyList<Search> Searches,
    IReadOnlyList<DetectedEvent> Events,
    byte[]? Details = null
);

/// <summary>What Detection stores for a segment.</summary>
public sealed record SegmentEvents(IReadOnlyList<DetectorRun> Runs, IReadOnlyList<string> Warnings)
{
    private const byte Layout = 1;

    /// <summary>Binary, because a day has a million events.</summary>
    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Layout);
        WriteList(writer, Runs, run =>
        {
            writer.Write(run.Detector);
            WriteList(writer, run.Searches, search =>
            {
                writer.Write(search.Channel);
                writer.Write((byte)search.Type);
            });
            WriteList(writer, run.Events, found => Write(writer, found));
            writer.Write(run.Details?.Length ?? -1);
            writer.Write(run.Details ?? []);
        });
        WriteList(writer, Warnings, writer.Write);
        return stream.ToArray();
    }

    public static SegmentEvents Parse(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadByte() != Layout)
            throw new InputException("These events were stored by a newer SozMap. Update it to open them.");
        var runs = ReadList(reader, () =>
            new DetectorRun(
                reader.ReadString(),
                ReadList(reader, () => new Search(reader.ReadInt32(), (EventType)reader.ReadByte())),
                ReadList(reader, () => ReadEvent(reader)),
                reader.ReadInt32() is >= 0 and var length ? reader.ReadBytes(length) : null
            )
        );
        return new(runs, ReadList(reader, reader.ReadString));
    }

    private static void Write(BinaryWriter writer, DetectedEvent found)
    {
        writer.Write(found.OnsetSeconds);
        writer.Write(found.DurationSeconds);
        writer.Write(found.Channel);
        writer.Write((byte)found.Type);
        writer.Write(found.Amplitude);
        writer.Write(found.FrequencyHz);
        writer.Write(found.Cycles);
        writer.Write(found.Confidence);
        writer.Write(found.SalienceDb);
        writer.Write((byte)found.Traits);
        writer.Write((byte)found.Reason);
        writer.Write(found.Group);
    }

    private static DetectedEvent ReadEvent(BinaryReader reader) =>
        new()
        {
            OnsetSeconds = reader.ReadDouble(),
            DurationSeconds = reader.ReadSingle(),
            Channel = reader.ReadInt32(),
            Type = (EventType)reader.ReadByte(),
            Amplitude = reader.ReadSingle(),
            FrequencyHz = reader.ReadSingle(),
            Cycles = reader.ReadSingle(),
            Confidence = reader.ReadSingle(),
            SalienceDb = reader.ReadSingle(),
            Traits = (EventTraits)reader.ReadByte(),
            Reason = (ArtefactReason)reader.ReadByte(),
            Group = reader.ReadInt32(),
        };

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    private static T[] ReadList<T>(BinaryReader reader, Func<T> read)
    {
        var items = new T[reader.ReadInt32()];
        for (var i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }
}
