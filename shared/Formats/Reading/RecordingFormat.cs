using SozMap.Contracts;
using SozMap.Formats.Edf;

namespace SozMap.Formats.Reading;

/// <summary>A format, how its main file begins, and its reader, which throws <see cref="InvalidDataException"/> at damage.</summary>
internal sealed record RecordingFormat(string Name, Func<byte[], bool> Begins, Func<Draft, ISampleSource> Read)
{
    private const int HeadBytes = 1024;

    private static readonly RecordingFormat[] All =
    [
        new("EDF", EdfHeader.Begins, EdfReader.Read),
    ];

    public static string Names => string.Join(", ", All.Select(format => format.Name));

    public static RecordingFormat? Of(string path)
    {
        // Pipes and devices have no length, and opening one could wait for ever.
        var target = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
        if (!target.Exists || target.Length == 0)
            return null;
        using var file = new BinaryFile(path);
        var head = file.Bytes(0, Math.Min(file.Length, HeadBytes));
        return Array.Find(All, format => format.Begins(head));
    }

    public static (string Main, RecordingFormat Format) Recognise(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name one recording in it.");
        if (!File.Exists(path))
            throw new InputException($"{path} does not exist. Check the path.");
        if (Of(path) is { } format)
            return (path, format);
        throw new InputException(new FileInfo(path).Length == 0
            ? $"{path} is empty. Copy or export the recording again."
            : $"{path} is not a recording that SozMap reads ({Names}). Export it from the recorder as EDF+.");
    }
}
