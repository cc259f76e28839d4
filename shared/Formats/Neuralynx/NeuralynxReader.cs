using SozMap.Contracts;
using SozMap.Formats.Reading;
using static SozMap.Formats.Neuralynx.NeuralynxLayout;

namespace SozMap.Formats.Neuralynx;

/// <summary>A folder with an .ncs file for each channel, and notes in .nev files.</summary>
internal static class NeuralynxReader
{
    /// <summary>A record's time is taken for the local clock's if it lies so soon after its file was made.</summary>
    private const double SoonSeconds = 1800;

    public static bool IsHeader(byte[] head) => head.AsSpan().StartsWith("########"u8);

    public static bool IsFolder(string folder) => FolderEntries.Files(folder, ".ncs").Count > 0;

    public static ISampleSource Read(Draft draft)
    {
        var all = FolderEntries.Files(draft.Path, ".ncs").ConvertAll(path => new NcsFile(draft.Uses(path)));
        var files = all.Where(file => file.Pieces.Count > 0).OrderBy(file => file.Pieces[0].StartMicroseconds).ToList();
        if (files.Count == 0)
            throw new InvalidDataException(RecordingFile.NoSamples);
        var origin = files[0].Pieces[0].StartMicroseconds;
        List<NcsTrack> tracks = [];
        foreach (var file in files)
        {
            if (tracks.Find(known => known.IsContinuedBy(file)) is not { } track)
                tracks.Add(track = new(file.Input, origin));
            track.Add(file);
        }
        var samples = new AlignedTracks(draft, tracks);
        draft.Format = "Neuralynx";
        if (all.Exists(file => file.IsCutOff))
            draft.WarnCutOff(draft.StretchCollector.StoredSeconds);
        if (all.Select(Label).Except(files.Select(Label)).ToList() is [_, ..] empty)
            draft.Warnings.Add($"These channels hold no samples, and are left out: {Wording.Some(empty)}.");

        // Some recorders count microseconds from 1970 on the local clock, and others from when they were switched on.
        draft.Start = files[0].Created;
        if ((origin / 1e6) - (draft.Start - DateTime.UnixEpoch)?.TotalSeconds is >= 0 and < SoonSeconds and var waited)
            draft.StartLater(Math.Round(waited, 6));
        draft.StartLater(samples.StartSeconds);
        foreach (var path in FolderEntries.Files(draft.Path, ".nev").Where(BinaryFile.HoldsBytes))
            ReadEvents(draft, path, time => (((double)time - origin) / 1e6) - samples.StartSeconds);
        return samples;
    }

    private static string Label(NcsFile file) => file.Input.Label;

    private static void ReadEvents(Draft draft, string path, Func<long, double> toSeconds)
    {
        using var file = new BinaryFile(draft.Uses(path));
        var events = new HeaderReader(file);
        if (file.Length < HeaderBytes || !IsHeader(file.Bytes(0, 8)))
        {
            draft.Warnings.Add("An .nev file is damaged, so annotations are missing. Copy that file again.");
            return;
        }
        for (long at = HeaderBytes; at + Nev.Bytes <= file.Length; at += Nev.Bytes)
        {
            var seconds = Math.Round(toSeconds(events.I64(at + Nev.Microseconds)), 6);
            draft.Annotate(seconds, 0, events.Note(at + Nev.Text, Nev.TextBytes));
        }
    }
}
