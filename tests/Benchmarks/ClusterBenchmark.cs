using System.Diagnostics;
using System.Globalization;
using SozMap.Api;
using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Hosting;
using SozMap.Pipeline;
using SozMap.Simulation;
using SozMap.Storage;

namespace SozMap.Benchmarks;

/// <summary>
/// Runs deploy/local with single-threaded workers, on simulated recordings of 64 channels at 2048 Hz. The store is
/// SQLite, or the MongoDB of SOZMAP_MONGODB. Linux only.
/// </summary>
internal sealed class ClusterBenchmark : IBenchmark
{
    private const int Few = 3;
    private const int Feeds = 10;
    private const double FeedSpeed = 6;
    private static readonly string[] Workers = ["detection-1", "detection-2"];
    private int many = 23;
    private string folder;
    private LocalCluster cluster;
    private IArtefactStore store;

    public string Name => "cluster";

    public string Description =>
        "A segment's cost as services, two workers against one, and ten live feeds. "
        + "Name cost, scaling or feeds to run only those, and a number for the segments.";

    public async Task RunAsync(string[] args)
    {
        many = args.Select(word => int.TryParse(word, out var count) ? count : 0)
            .FirstOrDefault(count => count > Few, many);
        var parts = args.Where(word => !char.IsAsciiDigit(word[0])).ToList();
        folder = Directory.CreateTempSubdirectory("sozmap-benchmark-").FullName;
        try
        {
            WriteRecordings();
            await using (cluster = new(Path.Combine(folder, "cluster")))
            {
                cluster.Variables[Variables.Threads] = "1";
                cluster.Variables["SOZMAP"] = Measured.Sozmap;
                var mongo = Environment.GetEnvironmentVariable("SOZMAP_MONGODB");
                cluster.Variables["SOZMAP_MONGODB"] = mongo ?? "";
                await cluster.RunAsync("up", "--workers", "2");
                using (store = new ServerOptions { DataFolder = cluster.Folder, MongoDb = mongo }.OpenStore())
                {
                    // A server runs for weeks, so its compiling is no part of a segment's cost.
                    await SubmitAsync(many, "warm-up");
                    foreach (
                        var (name, run) in new (string, Func<Task>)[]
                        {
                            ("cost", CostAsync),
                            ("scaling", ScalingAsync),
                            ("feeds", FeedsAsync),
                        }
                    )
                        await (parts.Count == 0 || parts.Contains(name) ? run() : Task.CompletedTask);
                }
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>
    /// User and system seconds from /proc: a process's own, or those of its children that have ended.
    /// </summary>
    private static double ProcessorSeconds(int pid, bool children = false) =>
        File.ReadAllText($"/proc/{pid}/stat")
            .Split(") ")[^1]
            .Split(' ')
            .Skip(children ? 13 : 11)
            .Take(2)
            .Sum(ticks => double.Parse(ticks, CultureInfo.InvariantCulture)) / 100;

    private static double PeakMegabytes(int pid) =>
        double.Parse(
            File.ReadLines($"/proc/{pid}/status").First(line => line.StartsWith("VmHWM", StringComparison.Ordinal))[
                6..^2
            ],
            CultureInfo.InvariantCulture
        ) / 1024;

    private string FileOf(int segments) => Path.Combine(folder, $"{segments}.edf");

    /// <summary>The longer file repeats the shorter one's records.</summary>
    private void WriteRecordings()
    {
        EdfWriter.Write(
            FileOf(Few),
            new SimulatedPatient(
                new()
                {
                    Seconds = Few * 120,
                    Electrodes = 8,
                    Contacts = 8,
                }
            )
        );
        using var few = RecordingFile.Open(FileOf(Few));
        EdfWriter.Write(FileOf(many), new Looped(few, many * 120));
    }

    private async Task SozmapAsync(params string[] words)
    {
        var start = new ProcessStartInfo(Measured.Sozmap, words)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in cluster.Site("north"))
            start.Environment[name] = value;
        using var process = Process.Start(start);
        var errors = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
            throw new InvalidOperationException(errors);
    }

    private Task SubmitAsync(int segments, string patient) =>
        SozmapAsync("submit", FileOf(segments), "--patient", patient, "--out", Path.Combine(folder, patient));

    /// <summary>
    /// The difference between a long and a short recording leaves out starting and the report's fixed cost.
    /// </summary>
    private async Task CostAsync()
    {
        var alone = (
            await PerSegmentAsync(segments =>
                SozmapAsync("analyze", FileOf(segments), "--out", Path.Combine(folder, $"alone-{segments}"))
            )
        )["client"];
        var shares = await PerSegmentAsync(segments => SubmitAsync(segments, $"cost-{segments}"));
        Console.WriteLine("| Process | Processor ms a segment |\n|---|---|");
        foreach (var (name, seconds) in shares.OrderByDescending(share => share.Value))
            Console.WriteLine($"| {name} | {seconds * 1000:0} |");
        var all = shares.Values.Sum();
        var server = shares.Values.Sum() - shares["client"];
        Console.WriteLine(
            $"| **The cluster** | {server * 1000:0} |\n| **`analyze`** | {alone * 1000:0} |\n| Ratio | "
                + $"{server / alone:0.00} |\n| Ratio with the site's client | {all / alone:0.00} |\n"
        );
    }

    private async Task<Dictionary<string, double>> PerSegmentAsync(Func<int, Task> run)
    {
        var databases = Process
            .GetProcessesByName("mongod")
            .Select(process => KeyValuePair.Create("mongod", process.Id))
            .ToList();
        var start = Now();
        await run(Few);
        var middle = Now();
        await run(many);
        return Now()
            .ToDictionary(
                end => end.Key,
                end => (end.Value - middle[end.Key] - (middle[end.Key] - start[end.Key])) / (many - Few)
            );

        Dictionary<string, double> Now() =>
            cluster
                .Pids.Concat(databases)
                .GroupBy(
                    process => Workers.Contains(process.Key) ? "detection" : process.Key,
                    process => ProcessorSeconds(process.Value)
                )
                .Select(service => (service.Key, service.Sum()))
                .Append(("client", ProcessorSeconds(Environment.ProcessId, children: true)))
                .ToDictionary();
    }

    private async Task ScalingAsync()
    {
        var two = await BacklogAsync(Workers);
        await cluster.RunAsync("stop", Workers[1]);
        var one = await BacklogAsync(Workers[..1]);
        await cluster.RunAsync("start", Workers[1]);
        Console.WriteLine(
            $"| Detection workers | Segments a second |\n|---|---|\n| 1 | {one:0.00} |\n| 2 | {two:0.00} |\n| "
                + $"Ratio | {two / one:0.00} |\n"
        );
    }

    /// <summary>The workers are frozen until the whole backlog is stored and cleaned.</summary>
    private async Task<double> BacklogAsync(string[] workers)
    {
        var patient = $"backlog-{workers.Length}";
        await cluster.SignalAsync("STOP", workers);
        var submitting = SubmitAsync(many, patient);
        await AllAsync("/plan");
        await cluster.SignalAsync("CONT", workers);
        var clock = Stopwatch.StartNew();
        await AllAsync("/events-");
        var rate = many / clock.Elapsed.TotalSeconds;
        await submitting;
        return rate;

        async Task AllAsync(string kind)
        {
            while (
                !submitting.IsFaulted
                && await store
                    .KeysAsync(Keys.Patient("north", patient) + "work/", default)
                    .CountAsync(key => key.Contains(kind, StringComparison.Ordinal)) < many
            )
                await Task.Delay(50);
        }
    }

    private async Task FeedsAsync()
    {
        var pids = cluster.Pids;
        var before = pids.Values.Sum(pid => ProcessorSeconds(pid));
        var clock = Stopwatch.StartNew();
        var feeds = await Task.WhenAll(
            Enumerable.Range(0, Feeds).Select(number => Task.Run(() => FeedAsync($"bed-{number}", clock)))
        );
        var cores = (pids.Values.Sum(pid => ProcessorSeconds(pid)) - before) / (Few * 120);
        Console.WriteLine(
            $"| {Feeds} feeds at {FeedSpeed} times real time, whose segments end together every "
                + $"{120 / FeedSpeed} s | |\n|---|---|"
        );
        Console.WriteLine($"| Latest acknowledgement after a piece was due | {feeds.Max(feed => feed.Late):0.0} s |");
        Console.WriteLine(
            $"| Longest lag from a segment's last sample to the ranking | {feeds.Max(feed => feed.Lag):0.0} s |"
        );
        Console.WriteLine($"| Cores that the server needs for them in real time, reports included | {cores:0.00} |");
        foreach (var (name, pid) in pids)
            Console.WriteLine($"| Peak memory of {name} | {PeakMegabytes(pid):0} MB |");
    }

    private async Task<(double Late, double Lag)> FeedAsync(string patient, Stopwatch clock)
    {
        var site = cluster.Site("south");
        using var client = new SiteClient(new() { Server = new(site["SOZMAP_SERVER"]), Token = site["SOZMAP_TOKEN"] });
        using var recording = RecordingFile.Open(FileOf(Few));
        var analysis = Planner.Create("south", patient, new(), [new(1, "bed", recording.Info, null, [])], []);
        var feed = await client.OpenFeedAsync(analysis, recording, default);
        var late = 0.0;
        var lag = LagAsync(analysis.Ref with { Id = feed.Id });
        while (feed.SentSeconds < recording.Info.StoredSeconds)
        {
            var due = (feed.SentSeconds + feed.PieceSeconds) / FeedSpeed;
            await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, due - clock.Elapsed.TotalSeconds)));
            await feed.SendAsync(recording, complete: true, default);
            late = Math.Max(late, clock.Elapsed.TotalSeconds - due);
        }
        await feed.EndAsync(analysis.Recording(1), [], default);
        return (await client.WaitAsync(feed.Id, null, default)).Failures is [var failure, ..]
            ? throw new InvalidOperationException(failure.Cause)
            : (late, await lag);
    }

    /// <summary>Of every segment but the last, which waits for the feed's end.</summary>
    private async Task<double> LagAsync(AnalysisRef feed)
    {
        var lags = new Dictionary<string, double>();
        while (lags.Count < Few - 1)
        {
            await Task.Delay(200);
            foreach (var name in await store.NamesAsync(ProgressKeys.Analysed(feed), default))
            {
                if (!lags.ContainsKey(name) && await new FeedLog(store, feed).FindCutAsync(name, default) is { } cut)
                    lags[name] = (DateTimeOffset.UtcNow - cut.At).TotalSeconds;
            }
        }
        return lags.Values.Max();
    }

    private sealed class Looped(IRecording source, double seconds) : IRecording
    {
        public RecordingInfo Info { get; } =
            source.Info with
            {
                Stretches = [new(new(0, seconds), 0)],
                Annotations = [],
            };

        public void Read(SampleBlock block)
        {
            var period = source.Info.Seconds;
            for (var (at, done) = (block.Stored.StartSeconds, 0); at < block.Stored.EndSeconds; )
            {
                using var part = new SampleBlock(
                    source.Info,
                    new(at % period, Math.Min(period, (at % period) + block.Stored.EndSeconds - at)),
                    block.Channels
                );
                source.Read(part);
                foreach (var channel in block.Channels)
                    part.Bytes(channel).CopyTo(block.Bytes(channel)[done..]);
                at = at + part.Stored.Seconds;
                done = done + part.Bytes(block.Channels[0]).Length;
            }
        }

        public void Dispose() { }
    }
}
