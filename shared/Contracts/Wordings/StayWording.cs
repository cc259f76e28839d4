using System.Globalization;

namespace SozMap.Contracts;

/// <summary>Words for a stay that the site and the server share.</summary>
public static class StayWording
{
    /// <summary>
    /// Begins the warning about a file that is no part of the analysis. The report makes it a caution.
    /// </summary>
    public const string LeftOutFile = "A file was left out";

    /// <summary>"day 2, 03:14:05", from the seconds since the midnight that begins day 1.</summary>
    public static string DayAndTime(double clockSeconds)
    {
        var time = TimeSpan.FromSeconds(Math.Floor(Math.Max(0, clockSeconds) + 1e-5));
        return string.Create(CultureInfo.InvariantCulture, $@"day {time.Days + 1}, {time:hh\:mm\:ss}");
    }
}
