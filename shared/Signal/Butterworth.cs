namespace SozMap.Signal;

/// <summary>
/// A digital Butterworth filter run forward and backward, as a gain on the spectrum: the same as SciPy's `sosfiltfilt`.
/// </summary>
/// <param name="LowHz">The lower edge, which is 0 for a low-pass.</param>
/// <param name="HighHz">The upper edge, which is at or above half the sampling rate for a high-pass.</param>
/// <param name="Order">The order of the design, as in `butter`.</param>
public sealed record Butterworth(double LowHz, double HighHz, int Order)
{
    private static readonly Memo<Grid, float[]> Tables = new(48, grid =>
        grid.Filter.Tabulate(grid.RateHz, grid.Length)
    );

    public static Butterworth LowPass(double hz, int order) => new(0, hz, order);

    public static Butterworth HighPass(double hz, int order) => new(hz, double.PositiveInfinity, order);

    /// <summary>The gain of both passes together.</summary>
    public double Gain(double hz, double rateHz) =>
        Response(Warp(hz, rateHz), Warp(LowHz, rateHz), Warp(HighHz, rateHz));

    /// <summary>The gain of each bin of a real transform. Treat it as read-only.</summary>
    public float[] Gains(double rateHz, int length) => Tables[new(this, rateHz, length)];

    private static double Warp(double hz, double rateHz) =>
        hz >= rateHz / 2 ? double.PositiveInfinity : Math.Tan(Math.PI * hz / rateHz);

    private double Response(double at, double low, double high)
    {
        var distance = (low > 0, double.IsFinite(high)) switch
        {
            (true, true) => (at - (low * high / at)) / (high - low),
            (true, false) => low / at,
            (false, true) => at / high,
            _ => 0,
        };
        var power = 1.0;
        for (var i = 0; i < Order; i++)
            power *= distance * distance;

        // Gains that would be denormal in single precision would slow every later step.
        return power < 1e12 ? 1 / (1 + power) : 0;
    }

    private float[] Tabulate(double rateHz, int length)
    {
        var gains = new float[(length / 2) + 1];
        var low = Warp(LowHz, rateHz);
        var high = Warp(HighHz, rateHz);
        for (var bin = 0; bin < gains.Length; bin++)
            gains[bin] = (float)Response(Warp(bin * rateHz / length, rateHz), low, high);
        return gains;
    }

    private sealed record Grid(Butterworth Filter, double RateHz, int Length);
}
