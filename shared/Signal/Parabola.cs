using System.Runtime.CompilerServices;

namespace SozMap.Signal;

/// <summary>Finds a peak that lies between samples.</summary>
public static class Parabola
{
    /// <summary>The top of the parabola through three values, at most half a step from the middle one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (float Steps, float Height) Top(float before, float middle, float after)
    {
        float slope = (after - before) / 2;
        float bend = before + after - (2 * middle);
        var steps = bend < 0 ? Math.Clamp(-slope / bend, -0.5f, 0.5f) : 0;
        return (steps, middle + (steps * (slope + (steps * bend / 2))));
    }
}
