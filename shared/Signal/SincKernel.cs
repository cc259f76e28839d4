using System.Numerics.Tensors;

namespace SozMap.Signal;

/// <summary>
/// A Kaiser-windowed sinc for resampling, tabulated at evenly spaced fractions of a sample and interpolated between
/// them. It passes nine tenths of the lower Nyquist frequency and stops from that frequency on, without delay.
/// </summary>
public sealed class SincKernel
{
    private const double KaiserBeta = 8;

    /// <summary>The middle of the transition band, as a share of the lower Nyquist frequency.</summary>
    private const double Cutoff = 0.95;

    /// <summary>In samples of the lower rate, as is <see cref="PhasesPerSample"/>.</summary>
    private const int HalfWidthSamples = 52;

    private const int PhasesPerSample = 256;

    private readonly float[][] phases;

    /// <param name="ratio">The new rate over the old.</param>
    public SincKernel(double ratio)
    {
        var narrowing = Math.Min(1, ratio);
        Reach = (int)Math.Ceiling(HalfWidthSamples / narrowing);
        var count = (int)Math.Ceiling(PhasesPerSample * narrowing);
        phases = [.. Enumerable.Range(0, count + 1).Select(phase => Taps((double)phase / count, narrowing))];
    }

    /// <summary>Input samples on either side.</summary>
    public int Reach { get; }

    /// <summary>The signal between two samples. <see cref="Reach"/> values must lie on either side.</summary>
    public float At(ReadOnlySpan<float> values, double position)
    {
        var whole = (int)position;
        var place = (position - whole) * (phases.Length - 1);
        var window = values.Slice(whole + 1 - Reach, 2 * Reach);
        var value = TensorPrimitives.Dot(window, phases[(int)place]);
        return place % 1 < 1e-6
            ? value
            : float.Lerp(value, TensorPrimitives.Dot(window, phases[(int)place + 1]), (float)(place % 1));
    }

    private float[] Taps(double fraction, double narrowing)
    {
        var taps = new double[2 * Reach];
        for (var i = 0; i < taps.Length; i++)
        {
            var time = i + 1 - Reach - fraction;
            var window = Bessel(KaiserBeta * Math.Sqrt(Math.Max(0, 1 - Math.Pow(time / Reach, 2))));
            taps[i] = Sinc(Cutoff * narrowing * time) * window;
        }
        var sum = taps.Sum();
        return Array.ConvertAll(taps, tap => (float)(tap / sum));
    }

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);

    /// <summary>The modified Bessel function of order 0, by its series.</summary>
    private static double Bessel(double x)
    {
        var sum = 1.0;
        var term = 1.0;
        for (var k = 1; k < 30; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
