using SozMap.Contracts;
using SozMap.Traces;

namespace SozMap.Methods.Departure;

/// <summary>Every good channel's levels around one seizure, on one grid of frames.</summary>
/// <param name="FirstSeconds">The time of frame 0, which lies before the search window where the recording
/// allows.</param>
/// <param name="Bands">That the sampling rate holds.</param>
/// <param name="Channels">In the montage's order.</param>
/// <param name="Moments">Of the search window.</param>
internal sealed record SeizureCourses(
    double FirstSeconds,
    DepartureBand[] Bands,
    ChannelCourse[] Channels,
    Moments Moments
)
{
    /// <summary>A frame's window, and a notch's settling, need this much signal beyond the frames.</summary>
    private const double MarginSeconds = 1;

    public static async Task<SeizureCourses> MeasureAsync(SeizureJob job, DepartureBand[] bands)
    {
        var settings = job.Settings.Of<DepartureSettings>();
        var search = job.Seizure.Search;
        var baseline = job.Seizure.Baseline;
        var stretch = job.Seizure.Bounds ?? job.Recording.Info.StretchAt(job.Seizure.OnsetSeconds)!.Time;
        var leadFrames = WholeFrames(
            Math.Min(settings.RecentSeconds + MarginSeconds, search.StartSeconds - stretch.StartSeconds)
        );
        var endSeconds = Math.Min(search.EndSeconds + settings.SustainSeconds, stretch.EndSeconds);
        var laterFrames = WholeFrames(endSeconds - search.StartSeconds);
        var firstSeconds = search.StartSeconds - (leadFrames * BandLevels.StepSeconds);

        // The other indices start at the search window, and a longer read would change their spectra.
        var leadTime = new TimeRange(firstSeconds, search.StartSeconds).Widen(MarginSeconds).Clip(stretch);
        using var lead = await job.Workers.RunAsync(
            () => CleanSegment.Read(job.Recording, job.Target.Plan, leadTime),
            job.Cancellation
        );
        var channels = await job.MapAsync(Measure);
        var sought = leadFrames..(leadFrames + WholeFrames(search.Seconds));
        return new(firstSeconds, bands, channels, new(sought, leadFrames + laterFrames, settings));

        ChannelCourse Measure(SeizureChannel channel, CleanExcerpt quiet, CleanExcerpt during)
        {
            using var before = CleanExcerpt.Of(lead, channel.Index);
            var dead = channel.Plan.Dead;
            var usual = BandLevels.Measure(quiet, baseline.StartSeconds, WholeFrames(baseline.Seconds), bands, dead);
            var early = BandLevels.Measure(before, firstSeconds, leadFrames, bands, dead);
            var later = BandLevels.Measure(during, search.StartSeconds, laterFrames, bands, dead);
            return new([.. bands.Select((_, band) => usual.Usual(band, ..))], early.FollowedBy(later));
        }
    }

    public int? FrameAt(double? seconds) => seconds is { } time ? BandLevels.FramesIn(time - FirstSeconds) : null;

    public double? TimeOf(int? frame) => FirstSeconds + (frame * BandLevels.StepSeconds);

    private static int WholeFrames(double seconds) => (int)((seconds / BandLevels.StepSeconds) + 1e-6);
}
