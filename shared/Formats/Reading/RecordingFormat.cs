using SozMap.Contracts;
using SozMap.Formats.BrainVision;
using SozMap.Formats.Edf;
using SozMap.Formats.Fif;
using SozMap.Formats.Matlab;
using SozMap.Formats.Micromed;
using SozMap.Formats.NihonKohden;
using SozMap.Formats.Npx;

namespace SozMap.Formats.Reading;

/// <summary>A format, how its main file begins, and its reader, which throws <see cref="InvalidDataException"/> at damage.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Extensions">The main file's usual one, then its companions'.</param>
/// <param name="Begins">Is given the file's first bytes.</param>
/// <param name="Read">Fills the draft.</param>
internal sealed record RecordingFormat(
    string Name,
    string[] Extensions,
    Func<byte[], bool> Begins,
    Func<Draft, ISampleSource> Read
)
{
    private const int HeadBytes = 8192;

    private static readonly RecordingFormat[] All =
    [
        new("EDF or BDF", [".edf"], EdfHeader.Begins, EdfReader.Read),
        new("Nihon Kohden", [".eeg", ".21e", ".pnt", ".log"], NihonKohdenReader.Begins, NihonKohdenReader.Read),
        new("Micromed TRC", [".trc"], TrcReader.Begins, TrcReader.Read),
        new("BrainVision", [".vhdr", ".vmrk", ".eeg", ".dat"], BrainVisionReader.Begins, BrainVisionReader.Read),
        new("EEGLAB", [".set", ".fdt"], EeglabReader.Begins, EeglabReader.Read),
        new("FIF", [".fif"], FifReader.Begins, FifReader.Read),
        new("NPX", [".npx", ".bin"], NpxReader.Begins, NpxReader.Read),
    ];

    public static string Names => string.Join(", ", All.Select(format => format.Name));

    public static RecordingFormat? Of(string path) =>
        Head(path) is [_, ..] head ? Array.Find(All, format => format.Begins(head)) : null;

    public static (string Main, RecordingFormat Format) Recognise(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name one recording in it.");
        if (!File.Exists(path))
        {
            // A bare word is likelier the rest of a list, as in --bad A1 A2.
            var advice =
                Path.GetFileNameWithoutExtension(path) == path ? ", and put commas between the names of a list" : "";
            throw new InputException($"{path} does not exist. Check the path{advice}.");
        }
        if (Of(path) is { } format)
            return (path, format);
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var owners = All.Where(owner => owner.Extensions.AsSpan(1).Contains(extension)).ToList();
        foreach (var owner in owners)
        {
            if (Companion.Find(path, owner.Extensions[0]) is { } main && Of(main) == owner)
                return (main, owner);
        }
        throw new InputException(
            Head(path) switch
            {
                [] => $"{path} is empty, or links to a file that is not there. Copy or export the recording again.",
                var head when extension == ".eeg" && NihonKohdenReader.Signed(head) =>
                    $"{path} is a Nihon Kohden file, but is cut off or holds no samples. Copy or export the recording again.",
                _ when owners is [var owner, ..] && extension is not (".dat" or ".log") =>
                    $"{path} is not a recording by itself. If it belongs to a {owner.Name} one, copy {Path.GetFileNameWithoutExtension(path)}{owner.Extensions[0]} into the same folder.",
                [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..] =>
                    $"{path} is compressed. Unpack it, and name the recording in it.",
                _ => $"{path} is not a recording that SozMap reads ({Names}). Export it from the recorder as EDF+.",
            }
        );
    }

    public static byte[] Head(string path)
    {
        if (!BinaryFile.HoldsBytes(path))
            return [];
        using var file = new BinaryFile(path);
        return file.Bytes(0, Math.Min(file.Length, HeadBytes));
    }
}
