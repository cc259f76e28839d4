using System.Diagnostics;
using SozMap.Benchmarks.Speed;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Simulation;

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

    private static readonly Dictionary<string, string> ResearchTitles = new()
    {
        ["a.lay"] = "Persyst",
        ["a.ns3"] = "Blackrock NSx",
        ["frames.ns3"] = "Blackrock NSx, a packet for each frame",
        ["neuralynx"] = "Neuralynx",
        ["a.mefd"] = "MEF3",
        ["a.nwb"] = "NWB, with timestamps",
        ["packed.nwb"] = "NWB, gzip",
    };

    public string Name => "readers";

    public string Description =>
        "[speed] [share]: samples a second from each format on one thread, and the memory that a longer file adds; "
        + "reading's share of the default analysis. SOZMAP names an installed sozmap.";

    public Task RunAsync(string[] args)
    {
        if (args is [] || args.Contains("speed"))
            Speeds();
        if (args is [] || args.Contains("share"))
            Shares();
        return Task.CompletedTask;
    }

    private static void Speeds()
    {
        Console.WriteLine(
            "| Layout | Million samples a second | KB allocated, short file | KB allocated, 4 times as long |\n|---|---|---|---|"
        );
        foreach (var (name, title) in Titles.Concat(ResearchTitles))
        {
            var shorter = Measure(name, Seconds / 4);
            var longer = Measure(name, Seconds);
            var millions = (double)Channels * Seconds * RateOf(name) / longer.Seconds / 1e6;
            Console.WriteLine($"| {title} | {millions:0} | {shorter.Bytes >> 10} | {longer.Bytes >> 10} |");
        }
    }

    /// <summary>
    /// In processor time, which other work on the machine hardly changes. Packed formats need a lifelike signal.
    /// </summary>
    private static void Shares()
    {
        const int repeats = 3;
        var scenario = new Scenario
        {
            Electrodes = 8,
            Contacts = 9,
            Seconds = 120,
            RateHz = 2000,
        };
        using var folder = new ScratchFolder();
        var edf = Looped.Write(folder["a.edf"], scenario, repeats);
        using var source = RecordingFile.Open(edf);
        using var block = new SampleBlock(source.Info, new(0, scenario.Seconds));
        source.Read(block);
        var counts = block.Channels.Select(channel => block.Shorts(channel).ToArray()).ToArray();
        var signal = new PausedSignal(counts.Length, (int)scenario.Seconds * repeats, (int)scenario.RateHz)
        {
            Value = (channel, sample) => counts[channel][sample % counts[channel].Length],
        };
        var analysisSeconds = AnalysisCpuSeconds(edf, folder["results"]);
        Console.WriteLine(
            $"The default analysis of {signal.Channels} channels, {signal.Seconds} s at {signal.RateHz} Hz and "
                + $"{source.Info.Channels[0].Gain:0.###} uV a count takes {analysisSeconds:0.00} s from EDF.\n"
        );
        Console.WriteLine("| Layout | Seconds to read | Share of the analysis |\n|---|---|---|");
        foreach (var (name, title) in ResearchTitles)
        {
            using var own = new ScratchFolder();
            var path = ResearchFiles.Write(own[name], signal);
            var seconds = Enumerable.Range(0, 3).Min(_ => ReadingCpuSeconds(path));
            Console.WriteLine($"| {title} | {seconds:0.00} | {100 * seconds / analysisSeconds:0}% |");
        }
    }

    /// <summary>A search for pauses is part of the cost, so the files are touched to make it happen again.</summary>
    private static double ReadingCpuSeconds(string path)
    {
        foreach (var part in Directory.GetFiles(Path.GetDirectoryName(path), "*", SearchOption.AllDirectories))
            File.SetLastWriteTimeUtc(part, DateTime.UtcNow);
        var start = Environment.CpuUsage.TotalTime;
        using var file = RecordingFile.Open(path);
        for (double from = 0; from < file.Info.StoredSeconds; from += BlockSeconds)
        {
            using var block = new SampleBlock(
                file.Info,
                new(from, Math.Min(from + BlockSeconds, file.Info.StoredSeconds))
            );
            file.Read(block);
        }
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }

    private static double AnalysisCpuSeconds(string path, string output)
    {
        var before = ChildrensCpuSeconds();
        using var process = Process.Start(
            new ProcessStartInfo(
                Environment.GetEnvironmentVariable("SOZMAP") ?? Repository.Executable("Cli"),
                ["analyze", path, "--out", output, "--threads", "1"]
            )
            {
                RedirectStandardOutput = true,
            }
        );
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? ChildrensCpuSeconds() - before
            : throw new InvalidOperationException("The analysis failed.");
    }

    /// <summary>Linux counts ended children's user and system time in hundredths, as fields 16 and 17.</summary>
    private static double ChildrensCpuSeconds() =>
        File.ReadAllText("/proc/self/stat").Split(')')[^1].Split(' ')[14..16].Sum(long.Parse) / 100.0;

    private static int RateOf(string name) => Titles.ContainsKey(name) ? VendorFiles.RateHz : new PausedSignal().RateHz;

    /// <summary>Opens the file and reads all of it. The best of five, so sample buffers are pooled and the code is compiled.</summary>
    private static (double Seconds, long Bytes) Measure(string name, int seconds)
    {
        var folder = Directory.CreateTempSubdirectory("sozmap-readers-");
        try
        {
            var path = Titles.ContainsKey(name)
                ? VendorFiles.Write(Path.Combine(folder.FullName, name), Channels, seconds)
                : ResearchFiles.Write(Path.Combine(folder.FullName, name), new(Channels, seconds));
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
