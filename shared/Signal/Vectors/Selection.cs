using System.Numerics;
using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>
/// Quickselect without a branch on the values: it counts those below a pivot, and then keeps one side.
/// </summary>
internal static unsafe class Selection
{
    /// <summary>Room that the work needs beyond the values.</summary>
    public const int Slack = 16;

    /// <summary>
    /// The value of a rank, counted from 0, and that of the next rank if there is one. It uses up the values.
    /// </summary>
    public static (float Value, float Next) At(float* values, int count, int rank, int width) =>
        width switch
        {
            16 => At<Lanes512>(values, count, rank),
            8 => At<Lanes256>(values, count, rank),
            4 => At<Lanes128>(values, count, rank),
            _ => At<OneLane>(values, count, rank),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float Value, float Next) At<T>(float* values, int count, int rank)
        where T : unmanaged, ILanes<T>
    {
        // The least value that is known to lie above those in hand.
        var above = float.PositiveInfinity;
        for (var seed = 1u; count > 0; seed = (seed * 1664525) + 1013904223)
        {
            // NaN is neither below nor above, so it fills up the last vector.
            T.Store(values + count, T.Of(float.NaN));
            float a = values[(seed * (ulong)count) >> 32];
            float b = values[count / 2];
            float c = values[count - 1];
            var pivot = float.MaxNative(float.MinNative(a, b), float.MinNative(float.MaxNative(a, b), c));
            var level = T.Of(pivot);
            int less = 0;
            int more = 0;
            for (nint i = 0; i < count; i += T.Count)
            {
                less += BitOperations.PopCount(T.Above(level, T.Load(values + i)));
                more += BitOperations.PopCount(T.Above(T.Load(values + i), level));
            }
            var upToPivot = count - more;
            if (rank >= less && rank < upToPivot)
                return (pivot, rank + 1 < upToPivot ? pivot : LeastAbove(values, count, pivot, above));
            var sign = T.Of(rank < less ? -1 : 1);
            var to = values;
            for (nint i = 0; i < count; i += T.Count)
                to += T.Pack(T.Load(values + i), T.Above(T.Load(values + i) * sign, level * sign), to);
            (count, rank, above) = rank < less ? (less, rank, pivot) : (more, rank - upToPivot, above);
        }
        return (float.NaN, float.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float LeastAbove(float* values, int count, float level, float least)
    {
        for (var i = 0; i < count; i++)
            least = float.MinNative(least, values[i] > level ? values[i] : least);
        return least;
    }

    /// <summary>For each set of lanes, as bits: the indices of those lanes' parts, moved to the front.</summary>
    public static byte* PackingOrders(int lanes, int partsInLane)
    {
        var orders = (byte*)
            RuntimeHelpers.AllocateTypeAssociatedMemory(typeof(Selection), (lanes * partsInLane) << lanes);
        for (var chosen = 0; chosen < 1 << lanes; chosen++)
        {
            var next = orders + (chosen * lanes * partsInLane);
            for (var part = 0; part < lanes * partsInLane; part++)
            {
                if (((chosen >> (part / partsInLane)) & 1) == 1)
                    *next++ = (byte)part;
            }
        }
        return orders;
    }
}
