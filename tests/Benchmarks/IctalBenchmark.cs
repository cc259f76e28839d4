using System.Diagnostics;
using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Denoising;
using SozMap.Signal;
using SozMap.Timeline;
using SozMap.Traces;

namespace SozMap.Benchmarks;

internal sealed class IctalBenchmark : IBenchmark
{
    public string Name => "ictal";

    public string Description => "Both epileptogenicity indices for 70 s of 128 simulated channels at 2048 Hz.";

    public async Task RunAsync(string[] args)
    {
        var bench = Bench.Noise(128, 70, 2048);
        for (var channel = 0; channel < 128; channel++)
        {
            bench.Tone(channel, 0, 70, 50, 30);
            bench.Tone(channel, 35 + (0.1 * channel), channel < 4 ? 35 : 0, 90, 120);
        }
        using var workers = new Workers(Environment.ProcessorCount);
        var settings = new AnalysisSettings
        {
            Ictal = new() { Seizures = ["35"], Baselines = ["0-25"] },
            Cleaning = new() { Montage = MontageKind.Average },
        };
        var seizure = TimelineReader.Read(bench.Entries, settings, complete: true).Seizures[0];
        var whole = new TimeRange(0, 70);
        var plan = await Cleaner.PlanAsync(bench, seizure.Baseline, whole, settings.Cleaning, null, workers, default);

        Console.WriteLine("| Work | First run, s | Best of five, s | CPU, s |\n|---|---|---|---|");
        await TimeAsync("Indices, clusters and the figures' data", () =>
            MethodRuns.SeizureAsync(bench, plan, settings, workers)
        );
    }

    private static async Task TimeAsync(string work, Func<Task<SeizureResult>> run)
    {
        var runs = new List<(double Seconds, double CpuSeconds)>();
        while (runs.Count < 5)
        {
            var clock = Stopwatch.StartNew();
            var cpu = Environment.CpuUsage.TotalTime;
            var result = await run();
            runs.Add((clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds));
            if (!result.Indices.All(index => index.Channels.Take(4).Any(channel => channel.Index == 1)))
                throw new InvalidOperationException("An index missed the planted onset.");
        }
        Console.WriteLine(
            $"| {work} | {runs[0].Seconds:0.00} | {runs.Min().Seconds:0.00} | {runs.Min().CpuSeconds:0.00} |"
        );
    }
}
