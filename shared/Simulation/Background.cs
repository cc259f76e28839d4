using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;
using SozMap.Contracts;

namespace SozMap.Simulation;

/// <summary>
/// Each contact's ongoing activity: a power law with a knee, a rhythm, and the amplifier's white noise. It is made of
/// half-overlapping frames of random spectra under a sine window, whose squares add up to one. Neighbours hear the same
/// patches of cortex, so their slow activity is correlated.
/// </summary>
internal sealed class Background
{
    private const double KneeHz = 4;
    private const double FloorUvPerRootHz = 0.04;
    private const double WanderDb = 1;

    /// <summary>A contact hears this many patches, and all but one of them are its neighbour's too.</summary>
    private const int Patches = 3;

    /// <summary>The patches' share of a contact's slowest activity. It falls to none at the frequency below.</summary>
    private const double CoupledShare = 0.8;

    private const double UncoupledHz = 70;
    private readonly Scenario scenario;
    private readonly double[] window;
    private readonly double binHz;

    /// <summary>For each contact and bin, the RMS amplitude in microvolts.</summary>
    private readonly float[][] spectra;

    /// <summary>For each bin that has any, the patches' share of the power.</summary>
    private readonly double[] coupling;

    public Background(Scenario scenario)
    {
        this.scenario = scenario;
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * scenario.RateHz));
        binHz = scenario.RateHz / length;
        window = [.. Enumerable.Range(0, length).Select(i => Math.Sin(Math.PI * (i + 0.5) / length))];
        spectra = [.. Enumerable.Range(0, scenario.Electrodes * scenario.Contacts).Select(Spectrum)];
        coupling =
        [
            .. Enumerable
                .Range(0, Math.Min((int)(UncoupledHz / binHz), length / 2))
                .Select(bin => CoupledShare * (1 - Math.Pow(bin * binHz / UncoupledHz, 2))),
        ];
    }

    /// <summary>Of a contact less the next, in microvolts squared.</summary>
    public double BipolarPower(int contact, Band band)
    {
        var power = 0.0;
        var end = Math.Min(band.HighHz / binHz, spectra[contact].Length);
        for (var bin = (int)Math.Ceiling(band.LowHz / binHz); bin < end; bin++)
        {
            double inner = spectra[contact][bin];
            double outer = spectra[contact + 1][bin];
            var correlation = bin < coupling.Length ? coupling[bin] * (Patches - 1) / Patches : 0;
            power += (inner * inner) + (outer * outer) - (2 * correlation * inner * outer);
        }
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
            Couple(bins, contact, start / hop, scale);
            bins[^1] = 0;
            var frame = workspace.Fft.Inverse(bins);
            var shift = (int)(start - firstSample);
            for (var i = Math.Max(0, -shift); i < Math.Min(window.Length, samples.Length - shift); i++)
                samples[shift + i] += frame[i] * window[i];
        }
    }

    /// <summary>Gives the patches their share of a frame's slow bins, which keep their power.</summary>
    private void Couple(Span<Complex> bins, int contact, long frame, double scale)
    {
        for (var bin = 0; bin < coupling.Length; bin++)
            bins[bin] *= Math.Sqrt(1 - coupling[bin]);
        var firstPatch = contact + (contact / scenario.Contacts * Patches);
        for (var patch = firstPatch; patch < firstPatch + Patches; patch++)
        {
            var random = new SeededRandom(scenario.Seed, Purpose.Patch, patch, frame);
            for (var bin = 0; bin < coupling.Length; bin++)
            {
                var (real, imaginary) = random.Pair();
                var size = scale * spectra[contact][bin] * Math.Sqrt(coupling[bin] / Patches);
                bins[bin] += new Complex(real * size, imaginary * size);
            }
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
