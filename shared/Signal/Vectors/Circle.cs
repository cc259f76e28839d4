using System.Numerics;
using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>
/// The points that divide the unit circle evenly, each the product of two from short tables, since long tables of sines
/// would slow the start.
/// </summary>
internal sealed class Circle
{
    private const int Fine = 256;

    private readonly Complex[] coarse;
    private readonly Complex[] fine;

    public Circle(int points)
    {
        coarse = new Complex[(points / Fine) + 1];
        fine = new Complex[Math.Min(Fine, points)];
        for (var i = 0; i < coarse.Length; i++)
            coarse[i] = At(i * Fine);
        for (var i = 0; i < fine.Length; i++)
            fine[i] = At(i);

        Complex At(int step) => new(double.CosPi(2.0 * step / points), -double.SinPi(2.0 * step / points));
    }

    /// <summary>So many points clockwise from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float Cos, float Sin) Backwards(int steps)
    {
        var point = coarse[steps / Fine] * fine[steps % Fine];
        return ((float)point.Real, (float)point.Imaginary);
    }
}
