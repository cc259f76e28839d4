using SozMap.Signal.Vectors;

namespace SozMap.Signal;

/// <summary>
/// A signal's Fourier transform. Every zero-phase filter is a gain on it, and a narrow band comes back at a low rate
/// and cost.
/// </summary>
public sealed class Spectrum : IDisposable
{
    /// <summary>A notch reaches this many of its widths to each side; beyond, it would take under 0.1%.</summary>
    private const int NotchReach = 16;

    private readonly Scratch bins;

    private Spectrum(ReadOnlySpan<float> circle, int count, double rateHz)
    {
        Length = circle.Length;
        Count = count;
        RateHz = rateHz;
        bins = Scratch.Rent(Length + 32);
        Fft.RealForward(circle, Re, Im);
    }

    /// <summary>The number of points in the transform.</summary>
    public int Length { get; }

    /// <summary>The number of the signal's samples.</summary>
    public int Count { get; }

    public double RateHz { get; }

    public double BinHz => RateHz / Length;

    public Span<float> Re => bins.Span[..((Length / 2) + 1)];

    public Span<float> Im => bins.Span.Slice((Length / 2) + 16, (Length / 2) + 1);

    /// <summary>
    /// Transforms a signal for filtering. Its ends are continued smoothly for at least <paramref name="gapSeconds"/> in
    /// all.
    /// </summary>
    public static Spectrum Of(ReadOnlySpan<float> samples, double rateHz, double gapSeconds = 0.5)
    {
        using var circle = Scratch.Rent(Fft.LengthFor(samples.Length + (int)(gapSeconds * rateHz)));
        samples.CopyTo(circle.Span);
        return OfCircle(circle.Span, samples.Length, rateHz, []);
    }

    /// <summary>
    /// As <see cref="Of"/>, in a buffer of the transform's length that starts with the samples. Tones that will be
    /// notched go on past the ends.
    /// </summary>
    public static Spectrum OfCircle(Span<float> circle, int count, double rateHz, ReadOnlySpan<double> tonesHz)
    {
        Edges.Close(circle, count, rateHz, tonesHz);
        return new(circle, count, rateHz);
    }

    /// <summary>Transforms exactly these values, whose number must be a power of two.</summary>
    public static Spectrum OfExactly(ReadOnlySpan<float> values, double rateHz) => new(values, values.Length, rateHz);

    public int BinAt(double hz) => (int)Math.Clamp(Math.Round(hz / BinHz), 0, Length / 2);

    /// <summary>
    /// A second-order notch, forward and backward. Its width lies between the half-power points of one pass.
    /// </summary>
    public void Notch(double hz, double widthHz)
    {
        // Reaching 0 Hz would scale the signal's level.
        var reachHz = Math.Min(NotchReach * widthHz, hz / 2);
        var from = BinAt(hz - reachHz);
        var to = BinAt(hz + reachHz) + 1;
        var scale = 1 + Math.Pow(widthHz / 2 / reachHz, 2);
        Kernels.Best.Notch(
            Re[from..to],
            Im[from..to],
            (float)((hz / BinHz) - from),
            (float)(widthHz / 2 / BinHz),
            (float)scale
        );
    }

    /// <summary>Filters this spectrum in place.</summary>
    public void Apply(Butterworth filter) => Kernels.Best.Weigh(Re, Im, filter.Gains(RateHz, Length), 1, Re, Im);

    /// <summary>
    /// The signal, through a filter if given, at its rate halved for as long as that stays at or above
    /// <paramref name="leastRateHz"/>.
    /// </summary>
    public Waveform ToWaveform(Butterworth? filter = null, double leastRateHz = double.PositiveInfinity) =>
        ToWaveform(filter?.Gains(RateHz, Length), leastRateHz);

    /// <summary>The signal through a gain for each bin, as far as the lower rate reaches.</summary>
    public Waveform ToWaveform(ReadOnlySpan<float> gains, double leastRateHz)
    {
        var step = StepFor(leastRateHz);
        var samples = Scratch.Rent(Length / step);
        Fft.RealInverse(Re, Im, gains, samples.Span, 1f / step);
        return new(samples, ((Count - 1) / step) + 1, RateHz / step);
    }

    /// <summary>
    /// The analytic signal of a band, at a rate of at least <paramref name="leastRateHz"/> and of twice the band's
    /// width.
    /// </summary>
    public Analytic ToAnalytic(Butterworth filter, double leastRateHz = double.PositiveInfinity)
    {
        var highHz = Math.Min(filter.HighHz, RateHz / 2);
        var points = Length / StepFor(Math.Max(leastRateHz, 2 * (highHz - filter.LowHz)));

        // A band-pass's upper skirt is the longer one.
        var spareHz = (points * BinHz) - (highHz - filter.LowHz);
        var first = Math.Min(BinAt(filter.LowHz - (spareHz / 3)), Math.Max(0, (Length / 2) + 1 - points));
        var gains = filter.Gains(RateHz, Length).AsSpan(first);
        return ToAnalytic(first, gains[..Math.Min(points, gains.Length)], points);
    }

    /// <summary>
    /// The analytic signal of the bins from <paramref name="firstBin"/> on, times their gains, at a power of two of
    /// points around the circle.
    /// </summary>
    public Analytic ToAnalytic(int firstBin, ReadOnlySpan<float> gains, int points)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(gains.Length, points);
        var parts = Scratch.Rent((2 * points) + 16);
        var re = parts.Span[..points];
        var im = parts.Span[^points..];
        if (firstBin % points == 0)
            Fft.BandBackward(Re[firstBin..], Im[firstBin..], gains, 2f / Length, re, im, Widths.Best);
        else
            Fold(firstBin, gains, re, im);
        return new(parts, CountAt(points), BinHz * points, firstBin * BinHz);
    }

    /// <summary>
    /// The <see cref="Analytic.Power"/> of the same, at less cost. There may be more gains than points.
    /// </summary>
    public Waveform ToPower(int firstBin, ReadOnlySpan<float> gains, int points)
    {
        var power = Scratch.Rent(points);
        Fft.BandPower(Re[firstBin..], Im[firstBin..], gains, 2f / Length, power.Span);
        return new(power, CountAt(points), BinHz * points);
    }

    /// <summary>The power of two by which the rate can be divided.</summary>
    public int StepFor(double leastRateHz)
    {
        var step = 1;
        while (RateHz / (2 * step) >= leastRateHz && Length / (2 * step) >= 4)
            step *= 2;
        return step;
    }

    public void Dispose() => bins.Dispose();

    /// <summary>Folding bins onto fewer points samples the signal less often and changes none of its values.</summary>
    private void Fold(int firstBin, ReadOnlySpan<float> gains, Span<float> re, Span<float> im)
    {
        var start = firstBin & (re.Length - 1);
        var before = Math.Min(gains.Length, re.Length - start);
        var after = gains.Length - before;
        Kernels.Best.Weigh(Re[firstBin..], Im[firstBin..], gains[..before], 2f / Length, re[start..], im[start..]);
        Kernels.Best.Weigh(Re[(firstBin + before)..], Im[(firstBin + before)..], gains[before..], 2f / Length, re, im);
        re[after..start].Clear();
        im[after..start].Clear();
        re[(start + before)..].Clear();
        im[(start + before)..].Clear();
        Fft.Backward(re, im);
    }

    private int CountAt(int points) => (int)(((long)(Count - 1) * points / Length) + 1);
}
