using SozMap.Contracts.Analyses;

namespace SozMap.SozStatistics.Methods.Summaries;

/// <summary>
/// One time axis for all recordings: the clock when every file gives it, else the recordings end to end.
/// </summary>
internal sealed class Clock
{
    private const double DaySeconds = 86_400;
    private const int MostRecordingNights = 60;
    private readonly double[] starts;

    public Clock(IReadOnlyList<RecordingEntry> recordings)
    {
        IsReal = recordings.All(recording => recording.ClockSeconds is not null);
        starts = new double[recordings.Count];
        for (var i = 0; i < starts.Length; i++)
            starts[i] =
                IsReal ? recordings[i].ClockSeconds!.Value
                : i == 0 ? 0
                : starts[i - 1] + recordings[i - 1].Info.Seconds;
    }

    public bool IsReal { get; }

    public double At(int recording, double seconds) => starts[recording - 1] + seconds;

    /// <summary>
    /// A number that rises from night to night: noon to noon, or each recording's days when there is no clock.
    /// </summary>
    public int NightOf(Segment segment)
    {
        var seconds = segment.Core.StartSeconds;
        if (IsReal || starts.Length > MostRecordingNights)
            return (int)Math.Floor((At(segment.Recording, seconds) + (IsReal ? DaySeconds / 2 : 0)) / DaySeconds);
        return (segment.Recording * 1000) + (int)(seconds / DaySeconds);
    }
}
