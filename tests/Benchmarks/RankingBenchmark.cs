using System.Diagnostics;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.SozStatistics.Consumers;
using SozMap.Storage;

namespace SozMap.Benchmarks;

internal sealed class RankingBenchmark : IBenchmark
{
    private const int Channels = 200;
    private const int Segments = 720;
    private const int EventsInASegment = 1400;

    public string Name => "ranking";

    public string Description =>
        "From the stored results of a simulated day (200 channels, a million events) to its findings.";

    public async Task RunAsync(string[] args)
    {
        var folder = Directory.CreateTempSubdirectory("sozmap-ranking-");
        try
        {
            using var store = new SqliteStore(Path.Combine(folder.FullName, "store.db"), durable: false);
            using var workers = new Workers(Environment.ProcessorCount);
            var (reference, segments) = await StoreDayAsync(store);
            var completion = new Completion(store, new(store), workers);
            var clock = Stopwatch.StartNew();
            var cpu = Environment.CpuUsage.TotalTime;
            foreach (var segment in segments)
                await completion.AdvanceAsync(reference, segment, insist: false, _ => Task.CompletedTask, default);
            var seconds = clock.Elapsed.TotalSeconds;
            var cpuSeconds = (Environment.CpuUsage.TotalTime - cpu).TotalSeconds;

            var findings = await store.GetJsonAsync<AnalysisFindings>(AnalysisFindings.Key(reference), default);
            using var process = Process.GetCurrentProcess();
            Console.WriteLine("| Events | Seconds | CPU seconds | Peak memory, MB |\n|---|---|---|---|");
            Console.WriteLine(
                $"| {findings.Ranking.Rates.Sum(rate => rate.Count):N0} | {seconds:0.0} | {cpuSeconds:0.0} | "
                    + $"{process.PeakWorkingSet64 / 1e6:0} |"
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<(AnalysisRef, List<Segment>)> StoreDayAsync(SqliteStore store)
    {
        var analysis = Planner.Create(
            "local",
            "patient",
            new(),
            [
                new(
                    1,
                    "day",
                    new()
                    {
                        Format = "EDF",
                        Channels = [],
                        Stretches = [new(new(0, Segments * 120), 0)],
                    },
                    0,
                    []
                ),
            ],
            []
        );
        var notches = Enumerable
            .Range(2, 5)
            .Select(harmonic => new Notch(harmonic * 50.0123, 1.2345, 12.345, 678.9, true))
            .ToList();
        var channels = Enumerable
            .Range(0, Channels)
            .Select(i => new PlannedChannel
            {
                Name = $"A{i + 1}",
                Contacts = [$"A{i + 1}"],
                Input = i,
                Notches = notches,
            })
            .ToList();
        var plan = Json.ToBytes(
            new CleaningPlan
            {
                Montage = "none",
                Channels = channels,
                References = [],
                Scanned = new(80, 500),
            }
        );
        var random = new Random(1);
        var segments = new List<Segment>();
        for (var i = 0; i < Segments; i++)
        {
            var core = new TimeRange(120 * i, 120 * (i + 1));
            DetectorRun Run(string detector, params EventType[] types) =>
                new(
                    detector,
                    [
                        .. Enumerable
                            .Range(0, Channels)
                            .SelectMany(channel => types.Select(type => new Search(channel, type))),
                    ],
                    [
                        .. Enumerable
                            .Range(0, EventsInASegment / 2)
                            .Select(place => new DetectedEvent
                            {
                                OnsetSeconds = core.StartSeconds + (240.0 * place / EventsInASegment),
                                DurationSeconds = 0.05f,
                                Channel = random.Next(place % 4 == 0 ? 5 : Channels),
                                Type = types[random.Next(types.Length)],
                                SalienceDb = 20 * random.NextSingle(),
                            }),
                    ]
                );
            segments.Add(
                new()
                {
                    Recording = 1,
                    Core = core,
                    Statistics = core,
                    Padded = core,
                }
            );
            await store.PutBlobAsync(WorkKeys.Plan(analysis, segments[i]), plan, default);
            await store.PutEventsAsync(
                analysis,
                segments[i],
                new SegmentEvents(
                    [Run("hfo", EventType.Ripple, EventType.FastRipple), Run("spikes", EventType.Spike)],
                    []
                )
            );
        }
        await store.PutJsonAsync(Keys.Request(analysis.Ref), analysis, default);
        await store.PutJsonAsync(Keys.Manifest(analysis.Ref), new Manifest(segments, analysis.Recordings, []), default);
        return (analysis.Ref, segments);
    }
}
