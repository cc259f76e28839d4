using System.Diagnostics;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Simulation;

namespace SozMap.Benchmarks.Grids;

internal sealed class WaveletBenchmark : IBenchmark
{
    public string Name => "wavelet";

    public string Description =>
        "The command, from file to report, with the detector wavelet on 10 minutes of 64 "
        + "simulated contacts at 2048 Hz.";

    public async Task RunAsync(string[] args)
    {
        using var patient = new SimulatedPatient(new() { Seconds = 600, Electrodes = 8 });
        var seconds = await WholeCommand.BestSecondsAsync(patient, "--detectors", "wavelet");
        Console.WriteLine("| Seconds, with start-up | ns a sample, times the cores |\n|---|---|");
        Console.WriteLine(
            $"| {seconds:0.0} | {1e9 * seconds * Environment.ProcessorCount / (8 * 7 * 600 * 2048.0):0} |"
        );
    }
}

internal sealed class GridBenchmark : IBenchmark
{
    public string Name => "grid";

    public string Description =>
        "The command, from file to report, with ecog-spikes on 15 minutes of a simulated 20-contact grid at 250 Hz.";

    public async Task RunAsync(string[] args)
    {
        Console.WriteLine("| Recording | Seconds, with start-up |\n|---|---|");
        foreach (var (name, seconds) in new[] { ("15 minutes", 900), ("15 seconds, which is nearly all start-up", 15) })
        {
            using var grid = new Bench(new SimulatedGrid(1, seconds).Traces, SimulatedGrid.RateHz);
            Console.WriteLine(
                $"| {name} | "
                    + $"{await WholeCommand.BestSecondsAsync(grid, "--detectors", "ecog-spikes", "--montage", "none", "--grid", "4x5"):0.00} "
                    + "|"
            );
        }
    }
}

file static class WholeCommand
{
    public static async Task<double> BestSecondsAsync(IRecording recording, params string[] options)
    {
        var folder = Directory.CreateTempSubdirectory("sozmap-benchmark-");
        var best = double.MaxValue;
        try
        {
            var path = Path.Combine(folder.FullName, "patient.edf");
            EdfWriter.Write(path, recording);
            for (var run = 0; run < 3; run++)
            {
                var start = new ProcessStartInfo(
                    Measured.Sozmap,
                    ["analyze", path, "--out", $"{path}-{run}", .. options]
                )
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    Environment = { ["SOZMAP_STATE"] = folder.FullName },
                };
                var clock = Stopwatch.StartNew();
                using var process = Process.Start(start);
                var said = await Task.WhenAll(
                    process.StandardOutput.ReadToEndAsync(),
                    process.StandardError.ReadToEndAsync()
                );
                await process.WaitForExitAsync();
                best =
                    process.ExitCode == 0
                        ? Math.Min(best, clock.Elapsed.TotalSeconds)
                        : throw new InvalidOperationException(said[1]);
            }
            return best;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
