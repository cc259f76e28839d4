using System.Globalization;

namespace SozMap.Reporting.Figures;

public sealed record Tick(double Value, string Label);

/// <summary>
/// A range of values with its ticks. Give `with { Ticks = [] }` for a bare one, or ticks of your own.
/// </summary>
/// <param name="Low">At the left or the bottom; it may exceed <paramref name="High"/>.</param>
/// <param name="High">At the right or the top.</param>
/// <param name="Title">With its unit.</param>
public sealed record Axis(double Low, double High, string? Title = null)
{
    public bool IsLog { get; init; }

    public IReadOnlyList<Tick> Ticks { get; init; } = [];

    /// <summary>Exactly this range, with at most about <paramref name="ticks"/> round ticks.</summary>
    public static Axis Linear(double low, double high, string? title = null, int ticks = 6)
    {
        if (!double.IsFinite(high - low) || high == low)
            (low, high) = double.IsFinite(low) ? (low, low + 1) : (0, 1);
        var step = RoundUp(Math.Abs(high - low) / ticks);
        var marks = new List<Tick>();
        for (
            var i = Math.Ceiling((Math.Min(low, high) / step) - 1e-9);
            i * step <= Math.Max(low, high) + (step * 1e-9) && marks.Count <= ticks;
            i++
        )
            marks.Add(At(i * step));
        return new(low, high, title) { Ticks = marks };
    }

    /// <summary>From 0 to a round value that holds <paramref name="largest"/>.</summary>
    public static Axis FromZero(double largest, string? title = null, int ticks = 4)
    {
        largest = largest > 0 && double.IsFinite(largest) ? largest : 1;
        var step = RoundUp(largest / ticks);
        return Linear(0, Math.Ceiling((largest / step) - 1e-9) * step, title, ticks);
    }

    /// <summary>Both ends are above zero.</summary>
    public static Axis Log(double low, double high, string? title = null)
    {
        var decades = Math.Log10(high / low);
        double[] factors =
            decades > 3 ? [1]
            : decades > 1.2 ? [1, 2, 5]
            : [1, 2, 3, 5];
        var marks = new List<Tick>();
        for (
            var power = Math.Floor(Math.Log10(low));
            power <= Math.Log10(high) && marks.Count < 40;
            power += Math.Max(1, Math.Ceiling(decades / 8))
        )
        {
            foreach (var factor in factors)
            {
                if (factor * Math.Pow(10, power) is var value && value >= low * 0.999 && value <= high * 1.001)
                    marks.Add(At(value));
            }
        }
        return new(low, high, title) { IsLog = true, Ticks = marks };
    }

    /// <summary>The least of 1, 2, 5, 10, 20 and so on that reaches a positive value.</summary>
    public static double RoundUp(double value)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return decade
            * (
                (value / decade) switch
                {
                    <= 1.000001 => 1,
                    <= 2.000001 => 2,
                    <= 5.000001 => 5,
                    _ => 10,
                }
            );
    }

    /// <summary>
    /// From 0 at <see cref="Low"/> to 1 at <see cref="High"/>; values beyond the ends are held there.
    /// </summary>
    public double Fraction(double value) =>
        High == Low
            ? 0
            : Math.Clamp(
                IsLog
                    ? Math.Log(Math.Max(value, double.Epsilon) / Low) / Math.Log(High / Low)
                    : (value - Low) / (High - Low),
                0,
                1
            );

    private static Tick At(double value) =>
        new(value, (value + 0.0).ToString("0.######", CultureInfo.InvariantCulture).Replace('-', '−'));
}
