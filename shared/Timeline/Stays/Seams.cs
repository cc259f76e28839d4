using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;

namespace SozMap.Timeline;

/// <summary>How a file follows the one before it.</summary>
public enum Seam
{
    /// <summary>It begins a run.</summary>
    Apart,

    /// <summary>
    /// Its first sample follows the other's last, on the same channels: filters and events run across.
    /// </summary>
    Seamless,

    /// <summary>
    /// Time goes on, but the signal breaks: there is a pause, a short overlap or another list of channels.
    /// </summary>
    Broken,
}

/// <summary>Decides from two files' headers alone how they meet, so that no third file can change it.</summary>
internal static class Seams
{
    /// <summary>
    /// As long as the usual postictal time. After a longer pause, nothing that was noted before it still holds.
    /// </summary>
    private const double LongestPauseSeconds = 600;

    private const double LongestOverlapSeconds = 60;

    /// <summary>For starts that are stated more finely than to the second.</summary>
    private const double FineToleranceSeconds = 0.01;

    public static Seam Between(RecordingEntry earlier, RecordingEntry later)
    {
        var shorterSeconds = Math.Min(earlier.Info.Seconds, later.Info.Seconds);
        if (
            PauseSeconds(earlier, later) is not { } pause
            || shorterSeconds <= 0
            || pause > LongestPauseSeconds
            || -pause > Math.Min(LongestOverlapSeconds, shorterSeconds / 2)
        )
            return Seam.Apart;
        return pause == 0 && HaveSameInputs(earlier.Info, later.Info) ? Seam.Seamless : Seam.Broken;
    }

    /// <summary>
    /// Zero if the headers' rounding can explain it, negative for an overlap, and null without clocks.
    /// </summary>
    public static double? PauseSeconds(RecordingEntry earlier, RecordingEntry later)
    {
        if (earlier.ClockSeconds is not { } first || later.ClockSeconds is not { } second)
            return null;
        var pause = FileRun.Exact(second) - FileRun.Exact(first) - FileRun.Exact(earlier.Info.Seconds);
        var tolerance = double.IsInteger(first) && double.IsInteger(second) ? 1 : FineToleranceSeconds;
        return Math.Abs(pause) < tolerance ? 0 : pause;
    }

    /// <summary>
    /// One cleaning plan fits both. Scales may differ, since many programs scale each file to its own extremes.
    /// </summary>
    public static bool HaveSameInputs(RecordingInfo one, RecordingInfo other)
    {
        for (var input = 0; input < Math.Max(one.Channels.Count, other.Channels.Count); input++)
        {
            var mine = BrainInput(one, input);
            var theirs = BrainInput(other, input);
            if (mine is null || theirs is null ? mine != theirs : !IsSame(mine, theirs))
                return false;
        }
        return true;
    }

    private static ChannelInfo? BrainInput(RecordingInfo info, int input) =>
        input < info.Channels.Count && info.Channels[input].IsBrain ? info.Channels[input] : null;

    private static bool IsSame(ChannelInfo one, ChannelInfo other) =>
        one.Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase)
        && one.RateHz == other.RateHz
        && one.Unit == other.Unit
        && one.Type == other.Type
        && (one.BadReason is null) == (other.BadReason is null);
}
