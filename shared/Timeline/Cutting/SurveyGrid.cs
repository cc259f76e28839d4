using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>
/// The survey's tiles: all recorded time, cut as it would be without any mark. An interictal segment that is also a
/// tile serves as one, so that the survey rides on its reading, cleaning and transform.
/// </summary>
public static class SurveyGrid
{
    /// <summary>In order of recording and time.</summary>
    /// <param name="recordings">In order of number.</param>
    /// <param name="settings">Of the analysis.</param>
    /// <param name="complete">False while a feed grows.</param>
    /// <param name="planned">The segments that are analysed if the survey finds nothing.</param>
    public static List<Segment> Tiles(
        IReadOnlyList<RecordingEntry> recordings,
        AnalysisSettings settings,
        bool complete,
        IEnumerable<Segment> planned
    )
    {
        var analysed = planned.ToHashSet();
        return
        [
            .. from run in Stay.Of(recordings, settings.Stay).Runs
            let stretches = run.Whole.Info.Stretches.Select(stretch => stretch.Time)
            from tile in Segmenter.Divide(run, stretches, settings, complete)
            select analysed.Contains(tile) ? tile : tile with { Purpose = SegmentPurpose.Survey },
        ];
    }

    /// <summary>The tiles within about a segment of analysed time, so that choosing an hour does not cost a day.</summary>
    public static List<Segment> Near(List<Segment> tiles, IEnumerable<Segment> analysed, TimeSettings settings)
    {
        var places = analysed.Select(segment => (segment.Recording, Place: PlaceOf(segment))).ToHashSet();
        return tiles.FindAll(tile =>
            Enumerable.Range(PlaceOf(tile) - 1, 3).Any(place => places.Contains((tile.Recording, place)))
        );

        int PlaceOf(Segment segment) => (int)Math.Floor(segment.Core.StartSeconds / settings.SegmentSeconds);
    }

    public static bool IsTile(Segment segment, Stay stay, TimeSettings settings) =>
        segment.Purpose == SegmentPurpose.Interictal
            ? Tiling.IsOfWholeStretch(stay.RunOf(segment.Recording), segment, settings)
            : segment.Purpose == SegmentPurpose.Survey;
}
