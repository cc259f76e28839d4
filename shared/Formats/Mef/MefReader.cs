using SozMap.Formats.Reading;

namespace SozMap.Formats.Mef;

/// <summary>
/// A MEF 3.0 session: NAME.mefd/CHANNEL.timd/SEGMENT.segd, each segment with metadata, an index and blocks.
/// </summary>
internal static class MefReader
{
    /// <summary>The years 1980 to 2200. An earlier time has lost its date, and perhaps its time of day.</summary>
    private const double EarliestMicroseconds = 3.2e14;

    private const double LatestMicroseconds = 7.2e15;

    public static bool IsFolder(string folder) =>
        folder.EndsWith(".mefd", StringComparison.OrdinalIgnoreCase)
        || FolderEntries.Folders(folder, ".timd").Count > 0;

    public static ISampleSource Read(Draft draft)
    {
        var channels = FolderEntries.Folders(draft.Path, ".timd");
        Draft.ChannelCount(channels.Count);
        var segments = channels.SelectMany(Segments).ToList();
        if (segments.Count == 0)
            throw new InvalidDataException(RecordingFile.NoSamples);
        var session = new MefMetadata(draft, Part(segments[0], ".tmet"));
        var origin = MefTrack.FirstMicroseconds(Part(segments[0], ".tidx"), session) ?? 0;
        var whole = true;
        List<MefTrack> tracks = [];
        foreach (var channel in channels)
        {
            MefTrack? track = null;
            foreach (var segment in Segments(channel))
            {
                var metadata = new MefMetadata(draft, Part(segment, ".tmet"));
                track ??= new(metadata.Describe(Path.GetFileNameWithoutExtension(channel)), origin);
                whole &= track.Add(draft, Part(segment, ".tidx"), Part(segment, ".tdat"), metadata);
            }
            tracks.Add(track ?? throw new InvalidDataException($"{Path.GetFileName(channel)} holds no segment"));
        }
        var samples = new AlignedTracks(draft, tracks);
        draft.Format = "MEF3";
        draft.MainsHz = session.MainsHz;
        draft.Patient = session.Patient;
        if (!whole)
            draft.WarnCutOff(draft.StretchCollector.StoredSeconds);
        var start = origin + Math.Round(samples.StartSeconds * 1e6);
        SetStart(draft, session, start);
        new MefNotes(draft, session, start).Read([draft.Path, .. channels, .. segments]);
        return samples;
    }

    private static List<string> Segments(string channel) => FolderEntries.Folders(channel, ".segd");

    private static string Part(string segment, string extension) =>
        FolderEntries.Files(segment, extension) is [var path] && BinaryFile.HoldsBytes(path)
            ? path
            : throw new InvalidDataException($"{Path.GetFileName(segment)} needs one {extension} file");

    private static void SetStart(Draft draft, MefMetadata session, double microseconds)
    {
        if (!session.ShowsSubject)
            draft.Warnings.Add(
                "Its start time and the patient's name are encrypted, so the name cannot be taken out of annotations. "
                    + $"Put the level 2 password in {ReadOptions.MefPasswordVariable}."
            );
        else if (microseconds is > EarliestMicroseconds and < LatestMicroseconds)
            draft.Start = new DateTime(
                DateTime.UnixEpoch.Ticks + ((long)microseconds * TimeSpan.TicksPerMicrosecond)
            ).AddSeconds(session.UtcOffsetSeconds);
    }
}
