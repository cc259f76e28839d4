using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Denoising;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Detection.Tests.Published;

internal static class BenchDetection
{
    /// <summary>
    /// One segment of a bench, by default all of it. When asked, it is first judged for flat and clipped time.
    /// </summary>
    public static async Task<SegmentEvents> DetectAsync(
        this Bench bench,
        DetectionSettings detection,
        TimeRange? core = null,
        bool judged = false
    )
    {
        var whole = bench.Info.Stretches[0].Time;
        var settings = new AnalysisSettings
        {
            Detection = detection,
            Cleaning = new() { Montage = MontageKind.None },
        };
        var segment = new Segment
        {
            Recording = 1,
            Core = core ?? whole,
            Statistics = core ?? whole,
            Padded = (core ?? whole).Widen(3.5).Clip(whole),
        };
        using var workers = new Workers(2);
        var plan = judged
            ? await Cleaner.PlanAsync(
                bench,
                segment.Statistics,
                segment.Padded,
                settings.Cleaning,
                null,
                workers,
                default
            )
            : bench.Plan();
        using var signal = CleanSegment.Read(bench, plan, segment.Padded);
        return await MethodRuns.DetectAsync(new(signal, segment, settings, workers, default));
    }

    public static List<DetectedEvent> Near(this SegmentEvents events, int channel, double seconds) =>
        [
            .. events
                .Runs[0]
                .Events.Where(found =>
                    found.Channel == channel && found.OnsetSeconds < seconds + 0.03 && found.EndSeconds > seconds - 0.03
                ),
        ];
}
