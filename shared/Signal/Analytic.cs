namespace SozMap.Signal;

/// <summary>A band's analytic signal: the real part is the filtered signal, and the magnitude its envelope.</summary>
public sealed class Analytic : IDisposable
{
    private readonly Scratch parts;
    private readonly double lowestHz;

    internal Analytic(Scratch parts, int count, double rateHz, double lowestHz)
    {
        this.parts = parts;
        this.lowestHz = lowestHz;
        Count = count;
        RateHz = rateHz;
    }

    public int Count { get; }

    public double RateHz { get; }

    public Span<float> Re => parts.Span[..Count];

    public Span<float> Im => parts.Span.Slice((parts.Length / 2) + 8, Count);

    public Waveform Envelope() => Magnitude(root: true);

    public Waveform Power() => Magnitude(root: false);

    /// <summary>The rate at which the phase turns over some samples, weighted by power.</summary>
    public double FrequencyHz(int from, int to)
    {
        ReadOnlySpan<float> re = Re;
        ReadOnlySpan<float> im = Im;
        double along = 0;
        double ahead = 0;
        for (var i = Math.Max(1, from); i < Math.Min(Count, to + 1); i++)
        {
            along += (re[i] * re[i - 1]) + (im[i] * im[i - 1]);
            ahead += (im[i] * re[i - 1]) - (re[i] * im[i - 1]);
        }
        var hz = Math.Atan2(ahead, along) / (2 * Math.PI) * RateHz;
        return hz + (RateHz * Math.Ceiling((lowestHz - hz) / RateHz));
    }

    public void Dispose() => parts.Dispose();

    private Waveform Magnitude(bool root)
    {
        var values = Scratch.Rent(Count);
        Kernels.Best.Power(Re, Im, root, values.Span);
        return new(values, Count, RateHz);
    }
}
