using SozMap.Contracts.Analyses;

namespace SozMap.Timeline;

/// <summary>Files that arrived one by one, as one analysis takes them.</summary>
/// <param name="Recordings">Numbered in order of start, on one clock and without their origins.</param>
/// <param name="Warnings">About files that could not be placed.</param>
public sealed record StayOrder(IReadOnlyList<RecordingEntry> Recordings, IReadOnlyList<string> Warnings)
{
    private const double DaySeconds = 86_400;

    /// <summary>Starts are stated to a tenth of a microsecond, and hidden ones are too large to hold that.</summary>
    private const int ClockDigits = 5;

    /// <summary>Gives what the same files give when they are opened together, in whatever order they arrived.</summary>
    /// <param name="arrived">Each recording once. Their numbers are ignored.</param>
    public static StayOrder Of(IEnumerable<RecordingEntry> arrived)
    {
        var all = arrived.ToList();
        var placed = new List<RecordingEntry>();
        var warnings = new List<string>();
        var firstDay = 0.0;

        // A file without an origin shares its clock with no other.
        foreach (var clock in all.Where(one => StartOf(one) is not null).GroupBy(one => one.Origin?.KeyId ?? one.Id))
        {
            if (placed.Count > 0)
            {
                warnings.Add(
                    $"Recording {placed.Count + 1} was sent without the site key of those before it, so the days "
                        + "between them are unknown. Send a patient's files from one computer, "
                        + "or share SOZMAP_SITE_KEY."
                );
            }
            var midnight = Math.Floor(clock.Min(one => StartOf(one)!.Value) / DaySeconds) * DaySeconds;
            foreach (var entry in clock.OrderBy(StartOf))
            {
                var seconds = Math.Round(StartOf(entry)!.Value - midnight, ClockDigits);
                Place(entry, (firstDay * DaySeconds) + seconds);
            }
            firstDay = Math.Ceiling(placed.Max(one => one.ClockSeconds!.Value + one.Info.Seconds) / DaySeconds) + 1;
        }
        foreach (var (before, after) in placed.Zip(placed.Skip(1)))
        {
            if (-Seams.PauseSeconds(before, after) is > 1 and var seconds)
                warnings.Add(
                    $"Recording {after.Number}: By the files' clocks it starts {seconds:0} s before the previous "
                        + "recording ends. If they share signal, it counts twice."
                );
        }
        foreach (var entry in all.Where(one => StartOf(one) is null))
            Place(entry, null);
        return new(placed, warnings);

        void Place(RecordingEntry entry, double? seconds) =>
            placed.Add(entry with { Number = placed.Count + 1, ClockSeconds = seconds, Origin = null });
    }

    private static double? StartOf(RecordingEntry entry) =>
        entry.Origin is { } origin ? origin.StartSeconds : entry.ClockSeconds;
}
