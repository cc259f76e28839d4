using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Interictal;

internal static class TimeAxis
{
    private const double Day = 86_400;
    private const int MostTicks = 9;
    private static readonly double[] Steps =
    [
        5,
        10,
        20,
        30,
        60,
        120,
        300,
        600,
        900,
        1800,
        3600,
        7200,
        10_800,
        21_600,
        43_200,
        Day,
        2 * Day,
        7 * Day,
        28 * Day,
    ];

    /// <summary>In seconds: from a midnight on the clock, or else from the start.</summary>
    public static Axis Of(double from, double to, bool isClock)
    {
        var step = Steps[0];
        for (var i = 1; (to - from) / step > MostTicks; i++)
            step = i < Steps.Length ? Steps[i] : 2 * step;
        var (unit, unitName) =
            step < 60 ? (1, "Seconds")
            : step < 3600 ? (60, "Minutes")
            : (3600, "Hours");
        var ticks = new List<Tick>();
        for (var at = Math.Ceiling(from / step) * step; at <= to; at += step)
            ticks.Add(
                new(
                    at,
                    !isClock ? Words.Exact(at / unit)
                        : at % Day == 0 && to - from > Day / 2 ? $"Day {(at / Day) + 1:0}"
                        : Words.TimeOfDay(at, step < 60)
                )
            );
        return new(from, to, isClock ? "Clock time" : $"{unitName} recorded") { Ticks = ticks };
    }
}
