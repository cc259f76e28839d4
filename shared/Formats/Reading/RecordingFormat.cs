using SozMap.Contracts;
using SozMap.Formats.Blackrock;
using SozMap.Formats.BrainVision;
using SozMap.Formats.Edf;
using SozMap.Formats.Fif;
using SozMap.Formats.Matlab;
using SozMap.Formats.Mef;
using SozMap.Formats.Micromed;
using SozMap.Formats.Neuralynx;
using SozMap.Formats.NihonKohden;
using SozMap.Formats.Npx;
using SozMap.Formats.Persyst;

namespace SozMap.Formats.Reading;

/// <summary>
/// A format, how its main file begins, and its reader, which throws <see cref="InvalidDataException"/> at damage.
/// </summary>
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
        new("Persyst", [".lay", ".dat"], PersystReader.Begins, PersystReader.Read),
        new("Blackrock", [".ns3"], BlackrockReader.Begins, BlackrockReader.Read),
        new("NWB", [".nwb"], IsHdf5, ReadNwb),
        new("MEF3", [".mefd"], _ => false, MefReader.Read) { IsFolder = MefReader.IsFolder },
        new("Neuralynx", [".ncs"], _ => false, NeuralynxReader.Read) { IsFolder = NeuralynxReader.IsFolder },
    ];

    /// <summary>For a format whose recording is a folder.</summary>
    public Func<string, bool>? IsFolder { get; init; }

    public static string Names => string.Join(", ", All.Select(format => format.Name));

    public static RecordingFormat? Of(string path) =>
        Head(path) is [_, ..] head ? Array.Find(All, format => format.Begins(head)) : null;

    public static RecordingFormat? OfFolder(string folder) =>
        Array.Find(All, format => format.IsFolder?.Invoke(folder) == true);

    public static bool IsHdf5(byte[] head) => head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public static (string Main, RecordingFormat Format) Recognise(string path)
    {
        if (FolderOf(path) is { } folder && OfFolder(folder) is { } whole)
            return (folder, whole);
        if (Directory.Exists(path))
            throw ClosedFormats.Refusal(path) ?? new InputException($"{path} is a folder. Name one recording in it.");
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
        if (ClosedFormats.Refusal(path) is { } refusal)
            throw refusal;
        throw new InputException(
            Head(path) switch
            {
                [] => $"{path} is empty, or links to a file that is not there. Copy or export the recording again.",
                var head when extension == ".eeg" && NihonKohdenReader.Signed(head) =>
                    $"{path} is a Nihon Kohden file, but is cut off or holds no samples. Copy or export the recording again.",
                _ when owners is [var owner, ..] && extension is not (".dat" or ".log") =>
                    $"{path} is not a recording by itself. If it belongs to a {owner.Name} one, copy {Path.GetFileNameWithoutExtension(path)}{owner.Extensions[0]} into the same folder.",
                _ when extension == ".nev" =>
                    $"{path} holds only events. Name the .ns1 to .ns6 or .ncs files beside it.",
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

    /// <summary>The folder that a path is, or whose recording it is a part of. Null for any other file.</summary>
    public static string? FolderOf(string path)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        var levels = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".ncs" or ".timd" => 1,
            ".segd" => 2,
            ".tmet" or ".tidx" or ".tdat" => 3,
            _ => 0,
        };
        if (levels == 0 || !Path.Exists(path))
            return Directory.Exists(path) ? path : null;
        var folder = Path.GetFullPath(Path.Combine([path, .. Enumerable.Repeat("..", levels)]));
        return Path.IsPathRooted(path) ? folder : Path.GetRelativePath(".", folder);
    }

    /// <summary>Only this call loads PureHDF, which other formats' commands would wait for.</summary>
    private static ISampleSource ReadNwb(Draft draft) => Nwb.NwbReader.Read(draft);
}
