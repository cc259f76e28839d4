using System.Diagnostics;
using SozMap.Contracts.Recordings;
using SozMap.Formats;

namespace SozMap.Benchmarks;

internal sealed class ReadersBenchmark : IBenchmark
{
    private const int Channels = 128;
    private const int Seconds = 800;
    private const int BlockSeconds = 100;

    private static readonly Dictionary<string, string> Titles = new()
    {
        ["a.edf"] = "EDF+",
        ["a.bdf"] = "BDF+",
        ["1100.eeg"] = "Nihon Kohden EEG-1100",
        ["1200.eeg"] = "Nihon Kohden EEG-1200A",
        ["a.trc"] = "Micromed TRC",
        ["a.vhdr"] = "BrainVision",
        ["a.set"] = "EEGLAB, .fdt",
        ["inline.set"] = "EEGLAB, MAT v5",
        ["packed.set"] = "EEGLAB, MAT v5 compressed",
        ["hdf.set"] = "EEGLAB, MAT v7.3",
        ["a.fif"] = "FIF",
        ["a.npx"] = "NPX",
    };

    public string Name => "readers";

    public string Description =>
        "Samples a second from each format in the file cache, on one thread, and the memory that a longer file adds.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine(
            "| Layout | Million samples a second | KB allocated, short file | KB allocated, 4 times as long |\n|---|---|---|---|"
        );
        foreach (var (name, title) in Titles)
        {
            var shorter = Measure(name, Seconds / 4);
            var longer = Measure(name, Seconds);
            Console.WriteLine(
                $"| {title} | {(double)Channels * Seconds * VendorFiles.RateHz / longer.Seconds / 1e6:0} | {shorter.Bytes >> 10} | {longer.Bytes >> 10} |"
            );
        }
        return Task.CompletedTask;
    }

    /// <summary>Opens the file and reads all of it. The best of five, so sample buffers are pooled and the code is compiled.</summary>
    private static (double Seconds, long Bytes) Measure(string name, int seconds)
    {
        var folder = Directory.CreateTempSubdirectory("sozmap-readers-");
        try
        {
            var path = VendorFiles.Write(Path.Combine(folder.FullName, name), Channels, seconds);
            (double Seconds, long Bytes) best = (double.MaxValue, long.MaxValue);
            for (var round = 0; round < 5; round++)
            {
                var start = Stopwatch.GetTimestamp();
                var allocated = GC.GetAllocatedBytesForCurrentThread();
                using var file = RecordingFile.Open(path);
                for (var from = 0; from < seconds; from += BlockSeconds)
                {
                    using var block = new SampleBlock(file.Info, new(from, from + BlockSeconds));
                    file.Read(block);
                }
                best = (
                    Math.Min(best.Seconds, Stopwatch.GetElapsedTime(start).TotalSeconds),
                    Math.Min(best.Bytes, GC.GetAllocatedBytesForCurrentThread() - allocated)
                );
            }
            return best;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
