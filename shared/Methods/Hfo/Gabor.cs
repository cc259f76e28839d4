using SozMap.Signal;

namespace SozMap.Methods.Hfo;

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

    /// <summary>
    /// The nearby atom that takes the most energy, by steps along each parameter to the top of a parabola.
    /// </summary>
    public (Gabor Atom, double Energy) Refine(Residual residual, Layout layout)
    {
        var best = this;
        var energy = Energy(residual, layout);
        for (var round = 0; round < 2; round++)
        {
            for (var parameter = 0; parameter < 3; parameter++)
            {
                double before = best.Step(parameter, -1, layout).Energy(residual, layout),
                    after = best.Step(parameter, 1, layout).Energy(residual, layout);
                var bend = before + after - (2 * energy);
                var next = best.Step(
                    parameter,
                    bend < 0 ? Math.Clamp((before - after) / (2 * bend), -2, 2)
                        : after > before ? 2
                        : -2,
                    layout
                );
                if (next.Energy(residual, layout) is var found && found > energy)
                {
                    best = next;
                    energy = found;
                }
            }
        }
        return (best, energy);
    }

    /// <summary>The Gaussian's SD in samples.</summary>
    public double Samples(Layout layout) => Cycles * layout.Window / Bin;

    /// <summary>Its spectrum's magnitude, of unit energy.</summary>
    public void Fill(Span<float> gains) => Gaussian.Fill(Bin, Spread, gains);

    private Gabor Step(int parameter, double steps, Layout layout) =>
        parameter switch
        {
            0 => this with
            {
                Bin = Math.Clamp(
                    Bin + (0.5 * steps * Spread),
                    0.5 * layout.LowHz / layout.BinHz,
                    layout.TopHz / layout.BinHz
                ),
            },
            1 => this with
            {
                Time = Math.Clamp(Time + (0.5 * steps * Samples(layout)), layout.Window / 8.0, layout.Window * 7 / 8.0),
            },
            _ => this with
            {
                Cycles = Math.Clamp(
                    Cycles * Math.Pow(1.4, steps),
                    FewestCycles,
                    Math.Max(Layout.VoiceCycles, Math.Min(MostCycles, Bin / 6))
                ),
            },
        };

    private double Energy(Residual residual, Layout layout) =>
        Gaussian.Energy(residual.Re, residual.Im, Bin, Spread, 2 * Math.PI * Time / layout.Window);
}
