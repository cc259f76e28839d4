using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;
using SozMap.Contracts;

namespace SozMap.Simulation;

/// <summary>
/// Each contact's ongoing activity: a power law with a knee, a rhythm, and the amplifier's white noise. It is made of
/// half-overlapping frames of random spectra under a sine window, whose squares add up to one.
/// </summary>
internal sealed class Background
{
    private const double KneeHz = 4;
    private const double FloorUvPerRootHz = 0.04;
    private const double WanderDb = 1;
    private readonly Scenario scenario;
    private readonly double[] window;
    private readonly double binHz;

    /// <summary>For each contact and bin, the RMS amplitude in microvolts.</summary>
    private readonly float[][] spectra;

    public Background(Scenario scenario)
    {
        this.scenario = scenario;
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * scenario.RateHz));
        binHz = scenario.RateHz / length;
        window = [.. Enumerable.Range(0, length).Select(i => Math.Sin(Math.PI * (i + 0.5) / length))];
        spectra = [.. Enumerable.Range(0, scenario.Electrodes * scenario.Contacts).Select(Spectrum)];
    }

    /// <summary>In microvolts squared.</summary>
    public double Power(int contact, Band band)
    {
        var power = 0.0;
        for (
            var bin = (int)Math.Ceiling(band.LowHz / binHz);
            bin < Math.Min(band.HighHz / binHz, spectra[contact].Length);
            bin++
        )
            power += (double)spectra[contact][bin] * spectra[contact][bin];
        return power;
    }

    /// <summary>What one thread needs for <see cref="AddTo"/>.</summary>
    public (RealFourierTransform Fft, double[] Frame) NewWorkspace() =>
        (new(window.Length), new double[window.Length + 2]);

    public void AddTo(
        Span<double> samples,
        long firstSample,
        int contact,
        (RealFourierTransform Fft, double[] Frame) workspace
    )
    {
        var hop = window.Length / 2;
        var rms = spectra[contact];
        var bins = MemoryMarshal.Cast<double, Complex>(workspace.Frame.AsSpan());
        for (var start = ((firstSample / hop) - 1) * hop; start < firstSample + samples.Length; start += hop)
        {
            var random = new SeededRandom(scenario.Seed, Purpose.Background, contact, start / hop);

            // Each part of a bin has a variance of 1/3, and the inverse transform gives a bin 2/length of its size as amplitude.
            var scale = window.Length * Math.Sqrt(0.75) * Math.Pow(10, random.Between(-WanderDb, WanderDb) / 20);
            for (var bin = 0; bin < rms.Length; bin++)
            {
                var (real, imaginary) = random.Pair();
                bins[bin] = new(real * scale * rms[bin], imaginary * scale * rms[bin]);
            }
            bins[^1] = 0;
            var frame = workspace.Fft.Inverse(bins);
            var shift = (int)(start - firstSample);
            for (var i = Math.Max(0, -shift); i < Math.Min(window.Length, samples.Length - shift); i++)
                samples[shift + i] += frame[i] * window[i];
        }
    }

    private float[] Spectrum(int contact)
    {
        var random = new SeededRandom(scenario.Seed, Purpose.Contact, contact);
        var exponent = random.Between(2.5, 2.9);
        var rmsUv = random.Between(35, 60);
        var rhythmHz = random.Between(5, 11);
        var rhythmGain = random.Between(0, 3);
        var shape = new double[window.Length / 2];
        for (var bin = 1; bin < shape.Length; bin++)
        {
            var hz = bin * binHz;
            shape[bin] = (1 + (rhythmGain * Shapes.Bell(hz - rhythmHz, 1.2))) / (1 + Math.Pow(hz / KneeHz, exponent));
        }
        var scale = rmsUv * rmsUv / shape.Sum();
        return
        [
            .. shape.Select(
                (power, bin) =>
                    bin == 0 ? 0 : (float)Math.Sqrt((scale * power) + (FloorUvPerRootHz * FloorUvPerRootHz * binHz))
            ),
        ];
    }
}
