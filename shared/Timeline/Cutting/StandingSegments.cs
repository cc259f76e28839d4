using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>
/// Which of a live feed's finished segments still count, now that notes may have come after they were cut.
/// </summary>
public static class StandingSegments
{
    private const double ToleranceSeconds = 1e-6;

    public static List<Segment> Of(IEnumerable<Segment> finished, StayTimeline timeline, IctalSettings settings)
    {
        var candidates = finished
            .Where(segment => Stands(segment, timeline, settings))
            .OrderBy(segment => segment.Name, StringComparer.Ordinal)
            .ThenBy(segment => segment.Core.Seconds)
            .ThenBy(segment => segment.EpisodeDigest is null);

        // No time counts twice. A later note only takes time away, so of two cuts the shorter is the newer.
        var standing = new List<Segment>();
        foreach (var segment in candidates)
        {
            if (standing is not [.., var last] || !Repeats(segment, last))
                standing.Add(segment);
        }
        return standing;
    }

    private static bool Repeats(Segment segment, Segment last) =>
        last.Recording == segment.Recording
        && last.Purpose == segment.Purpose
        && last.Episode == segment.Episode
        && last.Core.EndSeconds > segment.Core.StartSeconds + ToleranceSeconds;

    private static bool Stands(Segment segment, StayTimeline timeline, IctalSettings settings)
    {
        var own = timeline.Seizures.FirstOrDefault(seizure =>
            seizure.Recording == segment.Recording && seizure.Number == segment.Episode
        );
        return segment.Purpose switch
        {
            SegmentPurpose.Interictal => !timeline
                .Times(IntervalKind.Seizure, segment.Recording)
                .Any(seizure => Meets(Segmenter.AroundSeizure(seizure, settings))),
            SegmentPurpose.Seizure => own is not null && IsOf(own),
            SegmentPurpose.PeriIctal => own is not null && Meets(EpisodePlanner.PeriIctalTime(own, settings)),
            SegmentPurpose.Stimulation => true,
            _ => false,
        };

        bool Meets(TimeRange time) => segment.Core.Overlaps(time.Widen(-ToleranceSeconds));

        bool IsOf(Seizure seizure) =>
            segment.EpisodeDigest is { } digest
                ? digest == EpisodeDigests.Of(seizure)
                : segment.Core.Overlaps(seizure.Search);
    }
}
