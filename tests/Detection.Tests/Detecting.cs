using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Denoising;
using SozMap.Methods;
using SozMap.Methods.Spikes;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Detection.Tests;

/// <summary>Cleans a recording as one segment and runs detectors on it.</summary>
internal sealed record Detecting(CleaningPlan Plan, SegmentEvents Result)
{
    public IReadOnlyList<DetectedEvent> All => [.. Result.Runs.SelectMany(run => run.Events)];

    public IReadOnlyList<DetectedEvent> Accepted => [.. All.Where(found => found.Type != EventType.Artefact)];

    public static async Task<Detecting> OnAsync(
        IRecording recording,
        string detectors,
        MontageKind montage = MontageKind.None,
        Band? band = null,
        SpikeSettings spikes = null
    )
    {
        var settings = new AnalysisSettings
        {
            Cleaning = new() { Montage = montage },
            Detection = new() { Detectors = detectors.Split(',', StringSplitOptions.RemoveEmptyEntries), Band = band },
        };
        settings = spikes is null ? settings : settings.With(spikes);
        var time = new TimeRange(0, Math.Min(120, recording.Info.Seconds));
        using var workers = new Workers(2);
        var plan = await Cleaner.PlanAsync(recording, time, time, settings.Cleaning, band, workers, default);
        using var signal = CleanSegment.Read(recording, plan, time);
        var segment = new Segment
        {
            Recording = 1,
            Core = time,
            Statistics = time,
            Padded = time,
        };
        var job = new SegmentJob(signal, segment, settings, workers, default) { Recording = recording };
        return new(plan, await MethodRuns.DetectAsync(job));
    }

    /// <summary>
    /// Noise that falls as the brain's does, smoother than <see cref="Bench.Noise"/>, over an amplifier's.
    /// </summary>
    public static Bench Brain(int channels, double seconds, double rateHz)
    {
        var bench = Bench.Noise(channels, seconds, rateHz);
        var random = new Random(2);
        var pole = (float)Math.Exp(-Math.Tau * 60 / rateHz);
        foreach (var trace in bench.Traces)
        {
            var level = 0f;
            for (var i = 0; i < trace.Length; i++)
                trace[i] =
                    (level = (pole * level) + ((1 - pole) * trace[i]))
                    + (2 * (random.NextSingle() + random.NextSingle() + random.NextSingle() - 1.5f));
        }
        return bench;
    }

    /// <summary>A pointed peak and a slow wave.</summary>
    public static void Spike(Bench bench, int channel, double seconds, double uv = 500) =>
        bench.Add(channel, seconds - 0.2, 0.7, t =>
            uv
            * (
                Math.Exp(-Math.Pow(Math.Abs(t - 0.2) / (t < 0.2 ? 0.006 : 0.014), 1.5))
                - (0.3 * Math.Exp(-Math.Pow((t - 0.33) / 0.07, 2)))
            )
        );
}
