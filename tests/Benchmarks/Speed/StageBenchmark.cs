using System.Diagnostics;
using System.Security.Cryptography;
using FftFlat;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;
using SozMap.Denoising;
using SozMap.Formats;
using SozMap.Methods;
using SozMap.Signal;
using SozMap.Signal.Vectors;
using SozMap.Traces;

namespace SozMap.Benchmarks.Speed;

internal sealed class StageBenchmark : IBenchmark
{
    public string Name => "stages";

    public string Description =>
        "Nanoseconds a sample on one warm core: the FFT at each width and in FftFlat, and each stage of a segment.";

    public async Task RunAsync(string[] args)
    {
        Console.WriteLine("| Work | ns a sample |\n|---|---|");
        await TransformsAsync();
        var path = Path.GetTempFileName();
        try
        {
            await StagesAsync(
                Looped.Write(
                    path,
                    new()
                    {
                        Electrodes = 8,
                        Contacts = 9,
                        Seconds = 130,
                    },
                    1
                )
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static async Task TransformsAsync()
    {
        const int Length = 1 << 18;
        using Scratch samples = Scratch.Rent(Length),
            re = Scratch.Rent((Length / 2) + 1),
            im = Scratch.Rent((Length / 2) + 1);
        samples.Span.Fill(1);
        foreach (var width in Widths.Runnable.Where(width => width <= Widths.Best))
            await TimeAsync($"Real FFT of 2^18 points, {32 * width} bits", Length, 100, () =>
                Fft.RealForward(samples.Span, re.Span, im.Span, width)
            );
        var library = new RealFourierTransform(Length);
        var doubles = new double[Length + 2];
        await TimeAsync("The same in FftFlat", Length, 100, () => library.Forward(doubles));
    }

    private static async Task StagesAsync(string path)
    {
        using var file = RecordingFile.Open(path);
        using var workers = new Workers(1);
        var core = new TimeRange(5, 125);
        var settings = new AnalysisSettings();
        var segment = new Segment
        {
            Recording = 1,
            Core = core,
            Statistics = core,
            Padded = core.Widen(settings.Time.MarginSeconds),
        };
        var plan = await Cleaner.PlanAsync(file, core, segment.Padded, settings.Cleaning, null, workers, default);
        var samples = plan.Channels.Count * 120 * 2048.0;
        var bytes = File.ReadAllBytes(path);
        await TimeAsync("SHA-256 of the file", samples * 130 / 120, 3, () => SHA256.HashData(bytes));
        await TimeAsync("Reading a segment from the file cache", samples, 10, () =>
            CleanSegment.Read(file, plan, segment.Padded).Dispose()
        );
        await TimeAsync("Denoising: reading, bad contacts, montage, FFT, scan for tones", samples, 10, () =>
            Cleaner.PlanAsync(file, core, segment.Padded, settings.Cleaning, null, workers, default)
        );

        using var signal = CleanSegment.Read(file, plan, segment.Padded);
        await TimeAsync("The clean spectrum that detectors share: montage, FFT, notches", samples, 10, () =>
        {
            for (var channel = 0; channel < plan.Channels.Count; channel++)
                signal.Spectrum(channel).Dispose();
        });
        foreach (var detectors in new[] { "staba", "envelope", "hilbert", "spikes", "hfo,spikes", "wavelet" })
        {
            var job = new SegmentJob(
                signal,
                segment,
                settings with
                {
                    Detection = new() { Detectors = detectors.Split(',') },
                },
                workers,
                default
            );
            await TimeAsync($"`{detectors}`, with that spectrum", samples, detectors == "wavelet" ? 2 : 8, () =>
                MethodRuns.DetectAsync(job)
            );
        }
    }

    private static Task TimeAsync(string work, double samples, int rounds, Action run) =>
        TimeAsync(work, samples, rounds, () =>
        {
            run();
            return Task.CompletedTask;
        });

    private static async Task TimeAsync(string work, double samples, int rounds, Func<Task> run)
    {
        var best = double.MaxValue;
        for (var round = 0; round < rounds; round++)
        {
            var began = Stopwatch.GetTimestamp();
            await run();
            best = Math.Min(best, Stopwatch.GetElapsedTime(began).TotalNanoseconds);
        }
        Console.WriteLine($"| {work} | {best / samples:0.0} |");
    }
}
