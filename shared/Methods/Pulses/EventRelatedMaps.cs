using System.Numerics;
using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Pulses;

/// <summary>
/// Event-related spectral perturbation and inter-trial coherence, as EPINETLAB asks them of EEGLAB: Hann-tapered
/// wavelets whose cycles grow with frequency, power divided by the baseline's, and a bootstrap from the baseline.
/// </summary>
internal static class EventRelatedMaps
{
    private const int Rows = 23;
    private const double LargestDb = 20;

    /// <summary>Null with one trial, or an epoch too short for the band.</summary>
    public static PulseMaps? Compute(Epochs epochs, PulseSettings settings)
    {
        // The longest wavelet must fit twice before the stimulus, to leave a baseline.
        var shortSide = Math.Min(epochs.Zero, epochs.Length - epochs.Zero) / epochs.RateHz;
        var band = new Band(
            Math.Max(settings.MapBand.LowHz, Math.Floor((2 * settings.Cycles / shortSide) + 0.5)),
            Math.Min(settings.MapBand.HighHz, 0.4 * epochs.RateHz)
        );
        if (epochs.Trials.Count < 2 || band.LowHz + 1 > band.HighHz)
            return null;
        var reach = (int)Math.Ceiling(settings.Cycles / band.LowHz * epochs.RateHz / 2);
        int[] centres =
        [
            .. Enumerable
                .Range(0, settings.MapTimes)
                .Select(i => reach + (int)((long)i * (epochs.Length - 1 - (2 * reach)) / (settings.MapTimes - 1))),
        ];
        var cells = Rows * centres.Length;
        var decibels = new float[cells];
        var coherence = new float[cells];
        var decibelsP = new double[cells];
        var coherenceP = new double[cells];
        var random = new Random(settings.Seed);
        for (var row = 0; row < Rows; row++)
        {
            var hz = double.Lerp(band.HighHz, band.LowHz, row / (Rows - 1.0));
            var cycles = settings.Cycles * (1 + (((hz / band.LowHz) - 1) * (1 - settings.CycleExpansion)));
            var half = Math.Min(reach, (int)Math.Ceiling(cycles / hz * epochs.RateHz / 2));
            var spectra = Transform(epochs, centres, hz, half);
            var quiet = Math.Max(1, centres.Count(centre => centre + half <= epochs.SampleAt(-settings.BlankBeforeMs)));
            double[] baselines = [.. spectra.Select(trial => trial.Take(quiet).Average(Power))];
            var (chanceRatios, chanceCoherences) = Bootstrap(spectra, quiet, baselines, settings.Bootstraps, random);
            for (var (time, cell) = (0, row * centres.Length); time < centres.Length; time++, cell++)
            {
                var power = 0.0;
                var phases = Complex.Zero;
                foreach (var trial in spectra)
                {
                    power = power + Power(trial[time]);
                    phases = phases + Phase(trial[time]);
                }
                var ratio = baselines.Sum() > 0 ? power / baselines.Sum() : 1;
                decibels[cell] = (float)(10 * Math.Log10(ratio));
                coherence[cell] = (float)(phases.Magnitude / spectra.Length);
                var atLeast = AtLeast(chanceRatios, ratio);
                var atMost = chanceRatios.Length - AtLeast(chanceRatios, Math.BitIncrement(ratio));
                decibelsP[cell] = Math.Min(1, 2.0 * (1 + Math.Min(atLeast, atMost)) / (settings.Bootstraps + 1));
                coherenceP[cell] =
                    (1.0 + AtLeast(chanceCoherences, phases.Magnitude / spectra.Length)) / (settings.Bootstraps + 1);
            }
        }
        return new(
            band,
            epochs.MsAt(centres[0]),
            epochs.MsAt(centres[^1]),
            Raster.Of(Mask(decibels, decibelsP, settings), centres.Length, -LargestDb, LargestDb),
            Raster.Of(Mask(coherence, coherenceP, settings), centres.Length, 0, 1)
        );
    }

    private static Complex[][] Transform(Epochs epochs, int[] centres, double hz, int half)
    {
        float[] taper =
        [
            .. Enumerable.Range(-half, (2 * half) + 1).Select(lag => (float)(1 + Math.Cos(Math.PI * lag / (half + 1)))),
        ];
        float[] cosine =
        [
            .. taper.Select((weight, i) => weight * (float)Math.Cos(Math.Tau * hz * (i - half) / epochs.RateHz)),
        ];
        float[] sine =
        [
            .. taper.Select((weight, i) => weight * (float)Math.Sin(Math.Tau * hz * (i - half) / epochs.RateHz)),
        ];
        // Blind to a constant, or a slow wave's level would show as coherence.
        TensorPrimitives.MultiplyAdd(taper, -cosine.Sum() / taper.Sum(), cosine, cosine);
        return
        [
            .. epochs.Trials.Select(trial =>
                centres
                    .Select(centre => new Complex(
                        TensorPrimitives.Dot(trial.AsSpan(centre - half, taper.Length), cosine),
                        TensorPrimitives.Dot(trial.AsSpan(centre - half, taper.Length), sine)
                    ))
                    .ToArray()
            ),
        ];
    }

    /// <summary>Sorted. The baseline's own mean is resampled too: with few trials it is far from certain.</summary>
    private static (double[] Ratios, double[] Coherences) Bootstrap(
        Complex[][] spectra,
        int quiet,
        double[] baselines,
        int draws,
        Random random
    )
    {
        var ratios = new double[draws];
        var coherences = new double[draws];
        for (var draw = 0; draw < draws; draw++)
        {
            var power = 0.0;
            var baseline = 0.0;
            var phases = Complex.Zero;
            foreach (var trial in spectra)
            {
                power += Power(spectra[random.Next(spectra.Length)][random.Next(quiet)]);
                baseline += baselines[random.Next(spectra.Length)];
                phases += Phase(trial[random.Next(quiet)]);
            }
            ratios[draw] = baseline > 0 ? power / baseline : 1;
            coherences[draw] = phases.Magnitude / spectra.Length;
        }
        Array.Sort(ratios);
        Array.Sort(coherences);
        return (ratios, coherences);
    }

    private static int AtLeast(double[] sorted, double value)
    {
        var low = 0;
        var high = sorted.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sorted[middle] < value ? (middle + 1, high) : (low, middle);
        }
        return sorted.Length - low;
    }

    private static float[] Mask(float[] values, double[] p, PulseSettings settings) =>
        [
            .. (settings.ControlFalseDiscoveries ? FalseDiscovery.Adjust(p) : p).Select(
                (chance, cell) => chance <= settings.Alpha ? values[cell] : 0
            ),
        ];

    private static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private static Complex Phase(Complex value) =>
        Power(value) is > 0 and var power ? value / Math.Sqrt(power) : Complex.Zero;
}
