using System.Globalization;
using SozMap.Contracts;

namespace SozMap.Formats;

/// <summary>
/// Moves a stay's files to other days, all by the same number, although each is converted alone. The first lands in the
/// middle of 1985, which leaves room for earlier ones. How far each day moved is kept in the user's own folder.
/// </summary>
public static class HiddenDates
{
    /// <summary>A file this close to one of the same person belongs to the same stay.</summary>
    private const int SameStayDays = 90;

    private static readonly DateTime FirstDay = new(1985, 7, 1);

    /// <summary>EDF's dates begin a day before, on the day that stands for an unknown date.</summary>
    private static readonly DateTime EarliestDay = new(1985, 1, 2);

    /// <summary>No recording that SozMap meets was really made this early.</summary>
    public static bool IsHidden(DateTime start) => start.Year == FirstDay.Year;

    /// <summary>The file's start with its time of day kept; null if it has none.</summary>
    /// <param name="file">Its header tells whose stay it belongs to.</param>
    /// <param name="warn">Hears when the interval to the patient's other files cannot be kept.</param>
    public static DateTime? StartOf(RecordingFile file, Action<string> warn)
    {
        if (file.Start is not { } start || IsHidden(start))
            return file.Start;
        var ownShift = (start.Date - FirstDay).Days;
        try
        {
            return start.AddDays(-Remember(file.Patient, start.Date, ownShift));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            warn(
                $"Nothing can be kept in {UserState.Folder}, so the hidden date will not fit those of the patient's "
                    + "other files. Set SOZMAP_STATE to a folder that you can write."
            );
            return start.AddDays(-ownShift);
        }
    }

    /// <summary>Each person has a file, with a line for each day that was converted: the day, and its shift.</summary>
    private static int Remember(PatientFields patient, DateTime day, int ownShift)
    {
        var person = Json.Digest(patient.Sign(text => text));
        var dayNumber = DateOnly.FromDateTime(day).DayNumber;
        using var ledger = OpenAlone(Path.Combine(UserState.Private("dates"), person));
        using var reader = new StreamReader(ledger, leaveOpen: true);
        var shifts = new Dictionary<int, int>();
        while (reader.ReadLine() is { } line)
        {
            if (
                line.Split(' ') is [var known, var days]
                && TryParse(known, out var key)
                && TryParse(days, out var value)
            )
                shifts[key] = value;
        }
        var shift = shifts
            .Where(known => Math.Abs(known.Key - dayNumber) <= SameStayDays && (day - EarliestDay).Days >= known.Value)
            .OrderBy(known => Math.Abs(known.Key - dayNumber))
            .Select(known => known.Value)
            .FirstOrDefault(ownShift);
        if (!shifts.ContainsKey(dayNumber))
        {
            using var writer = new StreamWriter(ledger, leaveOpen: true);
            writer.WriteLine(FormattableString.Invariant($"{dayNumber} {shift}"));
        }
        return shift;
    }

    private static bool TryParse(string text, out int value) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out value);

    /// <summary>Waits for other conversions, since a stay's files are often converted side by side.</summary>
    private static FileStream OpenAlone(string path)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (attempt < 100 && File.Exists(path))
            {
                Thread.Sleep(50);
            }
        }
    }
}
