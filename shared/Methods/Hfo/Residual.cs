using System.Numerics;
using System.Runtime.CompilerServices;
using SozMap.Signal;

namespace SozMap.Methods.Hfo;

/// <summary>
/// The spectrum of one window of the whitened signal, less its least-squares fit by the atoms taken so far.
/// Times count samples from the window's start.
/// </summary>
internal sealed class Residual(Layout layout)
{
    public const int MostAtoms = 14;

    private readonly int bins = layout.Bins;
    private readonly float[] re = new float[layout.Window];
    private readonly float[] im = new float[layout.Window];
    private readonly float[] energies = new float[layout.Window];

    // The atoms are an orthonormal basis times an upper triangle.
    private readonly float[] basis = new float[2 * MostAtoms * layout.Bins];
    private readonly Complex[,] triangle = new Complex[MostAtoms, MostAtoms];
    private readonly Complex[] projections = new Complex[MostAtoms];

    public int Atoms { get; private set; }

    public ReadOnlySpan<float> Re => re.AsSpan(0, bins);

    public ReadOnlySpan<float> Im => im.AsSpan(0, bins);

    /// <summary>Starts anew on the window from a sample on, which may reach past either end of the signal.</summary>
    public void Load(Analytic white, int start)
    {
        var from = Math.Max(0, start);
        var to = Math.Min(white.Count, start + re.Length);
        Array.Clear(re);
        Array.Clear(im);
        Kernels.Best.AddScaled(
            white.Re[from..to],
            white.Im[from..to],
            1 / Math.Sqrt(re.Length),
            re.AsSpan(from - start),
            im.AsSpan(from - start)
        );
        Fft.Forward(re, im);
        Atoms = 0;
    }

    /// <summary>The energy that a shape would take at each time. It holds until the next call.</summary>
    public ReadOnlySpan<float> Scan(ReadOnlySpan<float> gains)
    {
        Fft.BandPower(re, im, gains, 1, energies);
        return energies;
    }

    /// <summary>Takes out a shape of unit energy at a time, if that removes at least so much energy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Take(ReadOnlySpan<float> gains, double time, double leastEnergy)
    {
        Span<float> atomRe = Part(2 * Atoms),
            atomIm = Part((2 * Atoms) + 1);
        Kernels.Best.Phasor(-2 * Math.PI * time / re.Length, atomRe, atomIm);
        Kernels.Best.Weigh(atomRe, atomIm, gains, 1, atomRe, atomIm);
        for (var earlier = 0; earlier < Atoms; earlier++)
            triangle[earlier, Atoms] = Remove(earlier, atomRe, atomIm);
        var norm = Math.Sqrt(Project(Atoms, atomRe, atomIm).Real);
        if (!(norm > 0.05))
            return false;
        Kernels.Best.AddScaled(atomRe, atomIm, (1 / norm) - 1, atomRe, atomIm);
        if (!(Energy(Project(Atoms, Re, Im)) >= leastEnergy))
            return false;
        triangle[Atoms, Atoms] = norm;
        projections[Atoms] = Remove(Atoms, re.AsSpan(0, bins), im.AsSpan(0, bins));
        Atoms++;
        return true;
    }

    /// <summary>The energy that an atom removed when it was taken.</summary>
    public double Taken(int atom) => Energy(projections[atom]);

    /// <summary>
    /// An atom's size in the joint fit, the energy that no other atom could take in its place, and the energy that the
    /// others have along it.
    /// </summary>
    public (double Size, double Energy, double Others) Weigh(int atom)
    {
        // One row of the triangle's inverse gives both.
        Span<Complex> row = stackalloc Complex[MostAtoms];
        var size = Complex.Zero;
        var variance = 0.0;
        for (var column = atom; column < Atoms; column++)
        {
            Complex sum = column == atom ? 1 : 0;
            for (var inner = atom; inner < column; inner++)
                sum -= row[inner] * triangle[inner, column];
            row[column] = sum / triangle[column, column].Real;
            size += row[column] * projections[column];
            variance += Energy(row[column]);
        }
        var others = -size;
        for (var inner = 0; inner <= atom; inner++)
            others += Complex.Conjugate(triangle[inner, atom]) * projections[inner];
        return (size.Magnitude, Energy(size) / variance, Energy(others));
    }

    /// <summary>
    /// The mean energy that is left in a band around a time; NaN when the whitened signal has no such band.
    /// </summary>
    public double Level(double lowHz, double highHz, double time, double reach)
    {
        var first = (int)Math.Ceiling(Math.Max(lowHz, 0.6 * layout.LowHz) / layout.BinHz);
        var end = (int)(Math.Min(highHz, 0.92 * layout.TopHz) / layout.BinHz);
        if (end - first < 4)
            return double.NaN;
        Span<float> gains = stackalloc float[end];
        gains[first..].Fill(1 / MathF.Sqrt(end - first));
        var near = Scan(gains)[
            (int)Math.Clamp(time - reach, 0, re.Length - 1)..(int)Math.Clamp(time + reach + 1, 1, re.Length)
        ];
        return Kernels.Best.SumAndPeak(near, out _) / near.Length;
    }

    private static double Energy(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private Span<float> Part(int index) => basis.AsSpan(index * bins, bins);

    private Complex Project(int atom, ReadOnlySpan<float> ofRe, ReadOnlySpan<float> ofIm) =>
        Kernels.Best.Dot(Part(2 * atom), Part((2 * atom) + 1), ofRe, ofIm);

    private Complex Remove(int atom, Span<float> fromRe, Span<float> fromIm)
    {
        var size = Project(atom, fromRe, fromIm);
        Kernels.Best.AddScaled(Part(2 * atom), Part((2 * atom) + 1), -size, fromRe, fromIm);
        return size;
    }
}
