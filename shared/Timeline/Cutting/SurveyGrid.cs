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
            .. from recording in recordings
            let stretches = recording.Info.Stretches.Select(stretch => stretch.Time)
            from tile in Segmenter.Divide(recording, stretches, settings, complete)
            select analysed.Contains(tile) ? tile : tile with { Purpose = SegmentPurpose.Survey },
        ];
    }

    public static bool IsTile(Segment segment, RecordingEntry recording, TimeSettings settings)
    {
        if (segment.Purpose != SegmentPurpose.Interictal)
            return segment.Purpose == SegmentPurpose.Survey;
        if (recording.Info.StretchAt(segment.Core.StartSeconds + Segmenter.CrumbSeconds) is not { Time: var stretch })
            return false;
        var index = (int)Math.Round((segment.Core.StartSeconds - stretch.StartSeconds) / settings.SegmentSeconds);
        return Segmenter.Piece(recording, stretch, index, settings) == segment;
    }
}
