using System.Runtime.CompilerServices;

namespace SozMap.Detection.Methods.Hfo;

/// <summary>A sine under a Gaussian, in a window.</summary>
/// <param name="Time">Of its centre, in samples.</param>
/// <param name="Bin">Its frequency, in the window's bins.</param>
/// <param name="Cycles">The Gaussian's SD.</param>
internal readonly record struct Gabor(double Time, double Bin, double Cycles)
{
    private const double FewestCycles = 0.6;
    private const double MostCycles = 5;

    /// <summary>The SD of its spectrum, in bins.</summary>
    private double Spread => Bin / (2 * Math.PI * Cycles);

    /// <summary>The nearby atom that takes the most energy, by steps along each parameter to the top of a parabola.</summary>
    public (Gabor Atom, double Energy) Refine(Residual residual, Layout layout)
    {
        var (best, energy) = (this, Energy(residual, layout));
        for (var round = 0; round < 2; round++)
        {
            for (var parameter = 0; parameter < 3; parameter++)
            {
                double before = best.Step(parameter, -1, layout).Energy(residual, layout), after = best.Step(parameter, 1, layout).Energy(residual, layout);
                var bend = before + after - (2 * energy);
                var next = best.Step(parameter, bend < 0 ? Math.Clamp((before - after) / (2 * bend), -2, 2) : after > before ? 2 : -2, layout);
                if (next.Energy(residual, layout) is var found && found > energy)
                    (best, energy) = (next, found);
            }
        }
        return (best, energy);
    }

    /// <summary>The Gaussian's SD in samples.</summary>
    public double Samples(Layout layout) => Cycles * layout.Window / Bin;

    /// <summary>Its spectrum's magnitude, of unit energy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<float> gains)
    {
        var energy = 0f;
        for (var bin = 0; bin < gains.Length; bin++)
        {
            var distance = (float)((bin - Bin) / Spread);
            gains[bin] = Math.Abs(distance) < 5 ? MathF.Exp(-0.5f * distance * distance) : 0;
            energy += gains[bin] * gains[bin];
        }
        var scale = 1 / MathF.Sqrt(energy);
        foreach (ref var gain in gains)
            gain *= scale;
    }

    private Gabor Step(int parameter, double steps, Layout layout) => parameter switch
    {
        0 => this with { Bin = Math.Clamp(Bin + (0.5 * steps * Spread), 0.5 * layout.LowHz / layout.BinHz, layout.TopHz / layout.BinHz) },
        1 => this with { Time = Math.Clamp(Time + (0.5 * steps * Samples(layout)), layout.Window / 8.0, layout.Window * 7 / 8.0) },
        _ => this with { Cycles = Math.Clamp(Cycles * Math.Pow(1.4, steps), FewestCycles, Math.Max(Layout.VoiceCycles, Math.Min(MostCycles, Bin / 6))) },
    };

    /// <summary>The Gaussian and the delay both follow from bin to bin by multiplication.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Energy(Residual residual, Layout layout)
    {
        var spread = Spread;
        var (first, last) = (Math.Max(0, (int)(Bin - (3 * spread))), Math.Min(layout.Bins - 1, (int)(Bin + (3 * spread)) + 1));
        var (stepSin, stepCos) = Math.SinCos(2 * Math.PI * Time / layout.Window);
        double gain = 1, ratio = Math.Exp((Bin - first - 0.5) / (spread * spread)), shrink = Math.Exp(-1 / (spread * spread));
        double cos = 1, sin = 0, sumRe = 0, sumIm = 0, norm = 0;
        ReadOnlySpan<float> re = residual.Re, im = residual.Im;
        for (var bin = first; bin <= last; bin++, gain *= ratio, ratio *= shrink)
        {
            sumRe += gain * ((re[bin] * cos) - (im[bin] * sin));
            sumIm += gain * ((im[bin] * cos) + (re[bin] * sin));
            norm += gain * gain;
            (cos, sin) = ((cos * stepCos) - (sin * stepSin), (sin * stepCos) + (cos * stepSin));
        }
        return ((sumRe * sumRe) + (sumIm * sumIm)) / norm;
    }
}
