using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SozMap.Signal.Vectors;

/// <summary>Widths of vectors, in floats.</summary>
internal static class Widths
{
    /// <summary>The runtime's switches, such as DOTNET_PreferredVectorBitWidth, narrow it.</summary>
    public static int Best { get; } =
        Vector512.IsHardwareAccelerated ? 16
        : Vector256.IsHardwareAccelerated ? 8
        : Has128 ? 4
        : 1;

    /// <summary>All that give right answers here, fast or not.</summary>
    public static int[] Runnable =>
        Avx2.IsSupported ? [1, 4, 8, 16]
        : Has128 ? [1, 4]
        : [1];

    private static bool Has128 => Sse.IsSupported || AdvSimd.Arm64.IsSupported;
}
