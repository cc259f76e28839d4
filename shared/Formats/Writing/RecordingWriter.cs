using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.BrainVision;
using SozMap.Formats.Matlab;
using SozMap.Formats.Npx;

namespace SozMap.Formats;

/// <summary>
/// Writes a recording in the format that a path's extension names. Its files appear only once all are whole.
/// </summary>
public static class RecordingWriter
{
    /// <summary>Every file that would be written, the named one first.</summary>
    public static IReadOnlyList<string> Files(string path) =>
        Extension(path) switch
        {
            ".edf" or ".bdf" => [path],
            ".vhdr" => [path, Path.ChangeExtension(path, ".vmrk"), Path.ChangeExtension(path, ".eeg")],
            ".set" => [path, Path.ChangeExtension(path, ".fdt")],
            ".npx" => [path, Path.ChangeExtension(path, ".bin")],
            _ => throw new InputException(
                $"{path} does not name a format that SozMap writes. End it in .edf, .bdf, .vhdr, .set or .npx."
            ),
        };

    public static void Write(string path, IRecording recording, WriteOptions? options = null)
    {
        options ??= new();
        var paths = Files(path);
        if (paths.Count == 1)
        {
            EdfWriter.Write(path, recording, options);
            return;
        }
        recording = AtOneRate(recording, options);
        List<OutputFile> files = [];
        try
        {
            foreach (var name in paths)
                files.Add(new(name));
            var stem = Path.GetFileNameWithoutExtension(path);
            if (Extension(path) == ".vhdr")
                BrainVisionWriter.Write(stem, files[0].Stream, files[1].Stream, files[2].Stream, recording, options);
            else if (Extension(path) == ".set")
                EeglabWriter.Write(stem, files[0].Stream, files[1].Stream, recording, options);
            else
                NpxWriter.Write(files[0].Stream, files[1].Stream, recording, options);
            files.ForEach(file => file.Stream.Flush());
            foreach (var file in Enumerable.Reverse(files))
                file.Commit();
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Physical values as 32-bit floats, one of each channel after another.</summary>
    internal static void WriteFrames(this IRecording recording, Stream stream, WriteOptions options)
    {
        var width = recording.Info.Channels.Count;
        var step = Math.Max(16, (1 << 15) / width);
        var values = new float[step];
        var frames = new float[step * width];
        foreach (var block in recording.Chunks(options.Cancellation))
        {
            for (int first = 0, count; (count = Math.Min(step, block.Count(0) - first)) > 0; first += count)
            {
                for (var channel = 0; channel < width; channel++)
                {
                    block.CopyPhysical(channel, values.AsSpan(0, count), first);
                    for (var index = 0; index < count; index++)
                        frames[(index * width) + channel] = values[index];
                }
                stream.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes(frames.AsSpan(0, count * width)));
            }
            options.Progress(block.Stored.EndSeconds / recording.Info.StoredSeconds);
        }
    }

    private static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static IRecording AtOneRate(IRecording recording, WriteOptions options)
    {
        var channels = recording.Info.Channels;
        if (channels.Count == 0)
            throw new InputException("The recording holds only annotations, which this format cannot. Write .edf.");
        var rateHz = channels.Max(channel => channel.RateHz);
        if (
            channels.Where(channel => channel.RateHz != rateHz).Select(channel => channel.Name).ToList()
            is not [_, ..] slower
        )
            return recording;
        options.Warn(
            FormattableString.Invariant(
                $"This format holds one sampling rate, so these channels are resampled to {rateHz:0.###} Hz: {Wording.Some(slower)}. EDF and BDF keep each rate."
            )
        );
        return new Resampled(recording, rateHz);
    }
}
