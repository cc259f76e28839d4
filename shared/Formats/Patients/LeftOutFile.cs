using SozMap.Contracts;

namespace SozMap.Formats;

/// <summary>
/// A file among a stay's that holds nothing to analyse. Recorders leave such files behind at a restart.
/// </summary>
/// <param name="Path">It stays at the site.</param>
/// <param name="Reason">A clause that follows "because".</param>
/// <param name="Refusal">What to throw if the stay has no other file.</param>
internal sealed record LeftOutFile(string Path, string Reason, InputException Refusal)
{
    /// <summary>A link that leads nowhere is no empty file: its recording may only be out of reach.</summary>
    public static bool HasNoBytes(string path) => new FileInfo(path) is { Exists: true, Length: 0, LinkTarget: null };

    /// <summary>Opens a recording, or adds it to those that are left out and gives null.</summary>
    public static RecordingFile? OpenOrAdd(string path, List<LeftOutFile> leftOut)
    {
        RecordingFile file;
        try
        {
            file = RecordingFile.Open(path);
        }
        catch (InputException error) when (HasNoBytes(path) || error.InnerException?.Message == RecordingFile.NoSamples)
        {
            leftOut.Add(new(path, "it is empty", error));
            return null;
        }
        if (file.Info.Channels.Any(channel => channel.IsBrain))
            return file;
        file.Dispose();
        const string Lack = "holds no intracranial or MEG channel";
        leftOut.Add(
            new(path, $"it {Lack}", new($"{path} {Lack}. See what it holds with 'sozmap info', and leave it out."))
        );
        return null;
    }

    /// <summary>Without paths, for the report.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<LeftOutFile> files) =>
        from file in files
        group file by file.Reason into alike
        let others = alike.Count() > 1 ? $" (as were {alike.Count() - 1} more)" : ""
        select $"{StayWording.LeftOutFile}, because {alike.Key}{others}. Check that no part of the stay is missing.";
}
