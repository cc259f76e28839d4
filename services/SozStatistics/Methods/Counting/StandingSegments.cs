using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;

namespace SozMap.SozStatistics.Methods.Counting;

/// <summary>Which of a live feed's finished segments still count, now that annotations may have come after they were cut.</summary>
internal static class StandingSegments
{
    public static List<Segment> Of(IEnumerable<Segment> finished, Analysis analysis)
    {
        var ictal = analysis.Settings.Ictal;
        var seizures = Seizures.Find(analysis.Recordings, analysis.Settings, complete: false).All;
        bool Stands(Segment segment)
        {
            var own = seizures.Where(seizure => seizure.Recording == segment.Recording);
            bool Meets(double from, double to) => segment.Core.Overlaps(new TimeRange(from + 1e-6, to - 1e-6));
            return segment.Purpose switch
            {
                SegmentPurpose.Interictal => !own.Any(seizure =>
                    Meets(
                        seizure.OnsetSeconds - ictal.SearchBeforeSeconds,
                        Seizures.Span(seizure, ictal).EndSeconds + ictal.PostictalSeconds
                    )
                ),
                SegmentPurpose.Seizure => own.Any(seizure =>
                    seizure.Number == segment.Episode && segment.Core.Overlaps(seizure.Search)
                ),
                SegmentPurpose.PeriIctal => own.Any(seizure =>
                    seizure.Number == segment.Episode
                    && Meets(
                        seizure.OnsetSeconds - ictal.PeriIctalBeforeSeconds,
                        seizure.OnsetSeconds + ictal.PeriIctalAfterSeconds
                    )
                ),
                _ => true,
            };
        }

        // No time counts twice. A later annotation only takes time away, so of two cuts the shorter is the newer.
        var standing = new List<Segment>();
        foreach (
            var segment in finished
                .Where(Stands)
                .OrderBy(segment => segment.Name, StringComparer.Ordinal)
                .ThenBy(segment => segment.Core.Seconds)
        )
        {
            if (
                standing is not [.., var last]
                || (last.Recording, last.Purpose, last.Episode) != (segment.Recording, segment.Purpose, segment.Episode)
                || last.Core.EndSeconds <= segment.Core.StartSeconds + 1e-6
            )
            {
                standing.Add(segment);
            }
        }
        return standing;
    }
}
