using System.Diagnostics;
using SozMap.Contracts.Analyses;
using SozMap.Storage;

namespace SozMap.Benchmarks.Reports;

internal sealed class ReportBenchmark : IBenchmark
{
    public string Name => "report";

    public string Description =>
        "Statistics, tables and report from the planted events of a simulated day and week. "
        + "[FOLDER] keeps the reports.";

    public async Task RunAsync(string[] args)
    {
        Console.WriteLine(
            "| Recording | Channels | Events | Seconds | CPU seconds | `events.tsv` | `report.html` "
                + "|\n|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var (name, days, activity) in new[] { ("day", 1, 3.0), ("week", 7, 0.45) })
        {
            using var study = await new PlantedStudy(
                new()
                {
                    Seconds = days * 86_400,
                    Electrodes = 8,
                    Contacts = 9,
                    Activity = activity,
                    Artefacts = false,
                }
            ).StoreAsync();
            var clock = Stopwatch.StartNew();
            var cpuBefore = Environment.CpuUsage.TotalTime;
            await study.ReportAsync();
            var seconds = clock.Elapsed.TotalSeconds;
            var cpuSeconds = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;
            Console.WriteLine(
                $"| One {name} | 64 | {study.Events:N0} | {seconds:0.0} | {cpuSeconds:0.0} | "
                    + $"{await MegabytesAsync(study, "events.tsv"):0} MB | "
                    + $"{await MegabytesAsync(study, "report.html"):0.00} MB |"
            );
            if (args is [var folder])
                await File.WriteAllTextAsync(
                    Path.Combine(Directory.CreateDirectory(folder).FullName, $"{name}.html"),
                    await study.TextAsync("report.html")
                );
        }
    }

    private static async Task<double> MegabytesAsync(PlantedStudy study, string name) =>
        (await study.Store.FindBlobAsync(Keys.Results(study.Analysis.Ref) + name, default)).Length / 1e6;
}
