using System.Numerics;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Methods.Hfo;

namespace SozMap.Methods.Wavelet;

/// <summary>
/// The continuous wavelet transform over one band, weighted by 1/√scale, with scales evenly spaced from the highest
/// frequency down. These wavelets last a few cycles and only every few samples are needed, so direct sums, with the
/// scales in the lanes of a vector, cost less than an inverse FFT for each scale.
/// </summary>
internal sealed class Scalogram
{
    private static readonly int Lanes = Vector<float>.Count;

    /// <summary>
    /// For each group of scales and each lag from 0: the wavelet's real part, which is even, and its imaginary part,
    /// which is odd.
    /// </summary>
    private readonly (Vector<float> Even, Vector<float> Odd)[][] taps;

    public Scalogram(
        Band band,
        double rateHz,
        int scales,
        MotherWavelet mother,
        double bandwidth,
        double centreFrequency
    )
    {
        var (centre, reach, shape) = Shape(mother, bandwidth, centreFrequency);
        IsReal = mother is MotherWavelet.Morlet or MotherWavelet.MexicanHat;
        FrequenciesHz =
        [
            .. Enumerable
                .Range(0, scales)
                .Select(i => 1 / double.Lerp(1 / band.HighHz, 1 / band.LowHz, i / (scales - 1.0))),
        ];
        taps =
        [
            .. FrequenciesHz
                .Chunk(Lanes)
                .Select(group =>
                {
                    var lags = new (Vector<float>, Vector<float>)[
                        (int)Math.Ceiling(reach * centre * rateHz / group[^1]) + 1
                    ];
                    var even = new float[Lanes];
                    var odd = new float[Lanes];
                    for (var lag = 0; lag < lags.Length; lag++)
                    {
                        for (var lane = 0; lane < group.Length; lane++)
                        {
                            var scale = centre * rateHz / group[lane];
                            var value =
                                lag > Math.Ceiling(reach * scale)
                                    ? 0
                                    : shape(lag / scale) / Math.Sqrt(scale) / (lag == 0 ? 2 : 1);
                            even[lane] = (float)value.Real;
                            odd[lane] = (float)value.Imaginary;
                        }
                        lags[lag] = (new(even), new(odd));
                    }
                    return lags;
                }),
        ];
    }

    public IReadOnlyList<double> FrequenciesHz { get; }

    /// <summary>A real wavelet's power swings with the signal's phase, so every sample is needed.</summary>
    public bool IsReal { get; }

    /// <summary>The vectors that hold one instant's scales. Spare lanes are zero.</summary>
    public int Vectors => taps.Length;

    private int Reach => taps[^1].Length - 1;

    /// <summary>The power of every scale at one sample. The signal is zero beyond its ends.</summary>
    public void PowerAt(ReadOnlySpan<float> signal, int sample, Span<Vector<float>> power)
    {
        var reach = Reach;
        if (sample < reach || sample + reach >= signal.Length)
        {
            var padded = new float[(2 * reach) + 1];
            var from = Math.Max(sample - reach, 0);
            signal[from..Math.Min(sample + reach + 1, signal.Length)].CopyTo(padded.AsSpan(from - sample + reach));
            signal = padded;
            sample = reach;
        }
        for (var group = 0; group < taps.Length; group++)
        {
            var lags = taps[group];
            var real = Vector<float>.Zero;
            var imaginary = Vector<float>.Zero;
            for (var lag = 0; lag < lags.Length; lag++)
            {
                Vector<float> later = new(signal[sample + lag]),
                    earlier = new(signal[sample - lag]);
                real += (later + earlier) * lags[lag].Even;
                imaginary += (later - earlier) * lags[lag].Odd;
            }
            power[group] = (real * real) + (imaginary * imaginary);
        }
    }

    /// <summary>Each scale's mean power over a span of samples, taken at up to 32 of them.</summary>
    public double[] MeanPower(ReadOnlySpan<float> signal, int start, int end)
    {
        var mean = new double[FrequenciesHz.Count];
        var power = new Vector<float>[Vectors];
        var step = (end - start + 31) / 32;
        var count = ((end - start - 1) / step) + 1;
        for (var sample = start; sample < end; sample += step)
        {
            PowerAt(signal, sample, power);
            for (var scale = 0; scale < mean.Length; scale++)
                mean[scale] += power[scale / Lanes][scale % Lanes] / (double)count;
        }
        return mean;
    }

    /// <summary>The wavelet's frequency at scale 1, where it has died away, and its value at a time.</summary>
    private static (double Centre, double Reach, Func<double, Complex> At) Shape(
        MotherWavelet mother,
        double bandwidth,
        double centre
    ) =>
        mother switch
        {
            MotherWavelet.Paul => (2 / Math.PI, 4, t => Complex.Pow(new(1, -t), -5)),
            MotherWavelet.FrequencySpline => (1.5, 3, t =>
                Complex.FromPolarCoordinates(
                    t == 0 ? 1 : Math.Pow(double.SinPi(t / 3) / (Math.PI * t / 3), 3),
                    Math.Tau * 1.5 * t
                )
            ),
            MotherWavelet.Morlet => (5 / Math.Tau, 4, t => Math.Exp(-t * t / 2) * Math.Cos(5 * t)),
            MotherWavelet.MexicanHat => (0.25, 5, t => (1 - (t * t)) * Math.Exp(-t * t / 2)),
            _ => (centre, 2.75 * Math.Sqrt(bandwidth), t =>
                Complex.FromPolarCoordinates(Math.Exp(-t * t / bandwidth), Math.Tau * centre * t)
            ),
        };
}
