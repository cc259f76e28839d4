using System.Diagnostics;
using SozMap.Simulation;
using SozMap.Testing;

namespace SozMap.Benchmarks.Speed;

internal sealed class SpeedBenchmark : IBenchmark
{
    private static readonly Scenario Usual = new() { Electrodes = 8, Contacts = 9, Seconds = 240 };

    private string folder;

    public string Name => "speed";

    public string Description => "[detectors] [scaling] [widths] [memory] [day]: from file to report. SOZMAP names an installed sozmap.";

    public Task RunAsync(string[] args)
    {
        folder = Directory.CreateTempSubdirectory("sozmap-speed-").FullName;
        bool Wants(string part) => args.Length == 0 || args.Contains(part);
        try
        {
            Console.WriteLine("| Recording | Run | Seconds | Channel-hours a second | Peak MB | Events |\n|---|---|---|---|---|---|");
            var usual = new Lazy<Input>(() => Make(Usual, 20));
            foreach (var detector in Wants("detectors") ? ["staba", "envelope", "hilbert", "hfo,spikes", "wavelet"] : Array.Empty<string>())
                Measure(usual.Value, detector, ["--detectors", detector]);
            if (Wants("scaling"))
            {
                Measure(usual.Value, "default, one core", [], ("DOTNET_PROCESSOR_COUNT", "1"));
                Measure(Make(Usual, 40), "default", []);
                Measure(Make(Usual with { Electrodes = 16 }, 20), "default", []);
            }
            if (Wants("widths"))
                Measure(usual.Value, "default, 128-bit vectors", [], ("DOTNET_PreferredVectorBitWidth", "128"));
            if (Wants("memory"))
            {
                Measure(Make(new() { Electrodes = 16, Contacts = 17, RateHz = 4096, Seconds = 60 }, 16), "default", []);
                Measure(Make(new() { Electrodes = 4, Contacts = 8, RateHz = 32_000, Seconds = 60 }, 16), "default", []);
            }
            if (Wants("day"))
                Measure(Make(new() { Electrodes = 3, Contacts = 7, Seconds = 240, Activity = 4 }, 360), "default", []);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
        return Task.CompletedTask;
    }

    private Input Make(Scenario scenario, int repeats) => new(
        Looped.Write(Path.Combine(folder, $"{Path.GetRandomFileName()}.edf"), scenario, repeats),
        scenario.Electrodes * (scenario.Contacts - 1),
        scenario.RateHz,
        scenario.Seconds * repeats / 60);

    private void Measure(Input input, string run, string[] options, params (string Name, string Value)[] variables)
    {
        var output = Path.Combine(folder, "out");
        var start = new ProcessStartInfo(
            Measured.Sozmap, ["analyze", input.Path, "--montage", "bipolar", "--out", output, .. options])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["SOZMAP_STATE"] = folder },
        };
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start);

        // Told that there is one core, the runtime would still compile and collect on the other.
        if (variables.Contains(("DOTNET_PROCESSOR_COUNT", "1")) && OperatingSystem.IsLinux())
            process.ProcessorAffinity = 1;
        var (errors, peakBytes) = (process.StandardError.ReadToEndAsync(), 0L);
        while (!process.WaitForExit(50))
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        var seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException(errors.Result);
        var events = File.ReadLines(Path.Combine(output, "events.tsv")).Count() - 1;
        Console.WriteLine($"| {input.Channels} channels, {input.RateHz} Hz, {input.Minutes} min | {run} | {seconds:0.0} | {input.Channels * input.Minutes / 60 / seconds:0.0} | {peakBytes >> 20} | {events:N0} |");
        Directory.Delete(output, recursive: true);
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private sealed record Input(string Path, int Channels, double RateHz, double Minutes);
}
