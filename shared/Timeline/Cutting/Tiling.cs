using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>
/// Divides time into segments. One file is divided from the start of each range. Several are divided by the clock, so
/// that the segments are the same wherever the files end, and a new file changes only those that touch it.
/// </summary>
internal static class Tiling
{
    /// <summary>What rounding leaves over after the last whole segment.</summary>
    private const double CrumbSeconds = 0.001;

    /// <summary>Headers' rounding can take a second from a segment, which still counts as whole.</summary>
    private const double WholeShare = 0.99;

    /// <summary>In the run's seconds. The range lies inside one stretch.</summary>
    public static IEnumerable<Segment> Divide(FileRun run, TimeRange range, TimeSettings settings)
    {
        var index = 0;
        for (var from = range.StartSeconds; from < range.EndSeconds - CrumbSeconds; index++)
        {
            var piece = run.IsOneFile ? Counted(run, range, index, settings) : ByClock(run, range, from, settings);
            yield return piece;
            from = piece.Core.EndSeconds;
        }
    }

    /// <summary>
    /// As <see cref="Divide"/>, but one file too returns to its whole stretch's grid, whose segments the survey has
    /// computed already.
    /// </summary>
    public static IEnumerable<Segment> DivideOnGrid(FileRun run, TimeRange range, TimeSettings settings)
    {
        if (!run.IsOneFile)
            return Divide(run, range, settings);
        var length = settings.SegmentSeconds;
        var origin = run.Whole.Info.StretchAt(range.StartSeconds + CrumbSeconds)!.Time.StartSeconds;
        var first = (int)Math.Floor((range.StartSeconds + CrumbSeconds - origin) / length);
        var end = (int)Math.Ceiling((range.EndSeconds - CrumbSeconds - origin) / length);
        return Enumerable
            .Range(first, end - first)
            .Select(index =>
            {
                var tile = new TimeRange(origin + (index * length), origin + ((index + 1) * length));
                var window =
                    tile.StartSeconds < range.StartSeconds ? new(range.StartSeconds, range.StartSeconds + length)
                    : tile.EndSeconds > range.EndSeconds ? new(range.EndSeconds - length, range.EndSeconds)
                    : tile;
                return Piece(run, range, tile.Clip(range), window.Clip(range), settings);
            });
    }

    /// <summary>Whether a segment is one of those into which its whole stretch divides.</summary>
    public static bool IsOfWholeStretch(FileRun run, Segment segment, TimeSettings settings)
    {
        var from = run.Move(segment.Core.StartSeconds, segment.Recording, run.Number);
        if (run.Whole.Info.StretchAt(from + CrumbSeconds) is not { Time: var stretch })
            return false;
        var index = (int)Math.Round((from - stretch.StartSeconds) / settings.SegmentSeconds);
        var piece = run.IsOneFile ? Counted(run, stretch, index, settings) : ByClock(run, stretch, from, settings);
        return run.InFile(piece) == segment;
    }

    private static Segment Counted(FileRun run, TimeRange range, int index, TimeSettings settings)
    {
        var core = new TimeRange(
            range.StartSeconds + (index * settings.SegmentSeconds),
            range.StartSeconds + ((index + 1) * settings.SegmentSeconds)
        );
        var lastWindow = new TimeRange(range.EndSeconds - settings.SegmentSeconds, range.EndSeconds).Clip(range);
        return Piece(run, range, core.Clip(range), core.EndSeconds <= range.EndSeconds ? core : lastWindow, settings);
    }

    /// <summary>
    /// A short segment takes its statistics from a full window: ahead at the range's start, else behind.
    /// </summary>
    private static Segment ByClock(FileRun run, TimeRange range, double from, TimeSettings settings)
    {
        var length = settings.SegmentSeconds;
        var core = new TimeRange(from, run.NextOnClock(from + CrumbSeconds, length)).Clip(range);
        var window =
            core.Seconds >= WholeShare * length ? core
            : from == range.StartSeconds ? new(from, from + length)
            : new TimeRange(core.EndSeconds - length, core.EndSeconds);
        return Piece(run, range, core, window.Clip(range), settings);
    }

    private static Segment Piece(FileRun run, TimeRange range, TimeRange core, TimeRange window, TimeSettings settings)
    {
        var stretch = run.Whole.Info.StretchAt(range.StartSeconds + CrumbSeconds)!.Time;
        return new()
        {
            Recording = run.Number,
            Core = core,
            Statistics = window,
            Padded = window.Widen(settings.MarginSeconds).Clip(stretch),
        };
    }
}
