using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SozMap.Signal.Vectors;

/// <summary>Sixteen lanes: AVX-512. Shuffles go by halves, so that any AVX2 machine can test them.</summary>
internal readonly unsafe struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<float> value = value;

    public static int Count => 16;

    [MethodImpl(Inline)]
    public static Lanes512 Of(float value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes512 Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public static Lanes512 Load(short* source) =>
        new(Vector512.ConvertToSingle(Vector512.WidenLower(Vector256.Load(source).ToVector512Unsafe())));

    [MethodImpl(Inline)]
    public static void Store(float* target, Lanes512 value) => value.value.Store(target);

    [MethodImpl(Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.value + b.value);

    [MethodImpl(Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.value - b.value);

    [MethodImpl(Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.value * b.value);

    [MethodImpl(Inline)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.value / b.value);

    [MethodImpl(Inline)]
    public static Lanes512 AddProduct(Lanes512 sum, Lanes512 a, Lanes512 b) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, sum.value));

    [MethodImpl(Inline)]
    public static Lanes512 SubtractProduct(Lanes512 sum, Lanes512 a, Lanes512 b) =>
        new(Vector512.MultiplyAddEstimate(-a.value, b.value, sum.value));

    [MethodImpl(Inline)]
    public static Lanes512 Abs(Lanes512 value) => new(Vector512.Abs(value.value));

    [MethodImpl(Inline)]
    public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value.value));

    [MethodImpl(Inline)]
    public static Lanes512 Fraction(Lanes512 value, out Lanes512 exponent)
    {
        var power = (value.value.AsInt32() - Vector512.Create(Logarithm.LeastFractionBits)) >> Logarithm.FractionBits;
        exponent = new(Vector512.ConvertToSingle(power));
        return new((value.value.AsInt32() - (power << Logarithm.FractionBits)).AsSingle());
    }

    [MethodImpl(Inline)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.value, b.value));

    [MethodImpl(Inline)]
    public static float Sum(Lanes512 value) => Vector512.Sum(value.value);

    [MethodImpl(Inline)]
    public static uint Above(Lanes512 a, Lanes512 b) =>
        (uint)Vector512.GreaterThan(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static int Pack(Lanes512 value, uint lanes, float* target)
    {
        var lower = Lanes256.Pack(new(value.value.GetLower()), lanes & 0xFF, target);
        return lower + Lanes256.Pack(new(value.value.GetUpper()), lanes >> 8, target + lower);
    }

    [MethodImpl(Inline)]
    public static Lanes512 Reverse(Lanes512 value) =>
        new(Vector512.Shuffle(value.value, Vector512.Create(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)));

    [MethodImpl(Inline)]
    public static void Unzip(float* source, out Lanes512 even, out Lanes512 odd)
    {
        Lanes256.Unzip(source, out var lowerEven, out var lowerOdd);
        Lanes256.Unzip(source + 16, out var upperEven, out var upperOdd);
        even = new(
            Vector512.Create(
                Unsafe.BitCast<Lanes256, Vector256<float>>(lowerEven),
                Unsafe.BitCast<Lanes256, Vector256<float>>(upperEven)
            )
        );
        odd = new(
            Vector512.Create(
                Unsafe.BitCast<Lanes256, Vector256<float>>(lowerOdd),
                Unsafe.BitCast<Lanes256, Vector256<float>>(upperOdd)
            )
        );
    }

    [MethodImpl(Inline)]
    public static void Zip(Lanes512 even, Lanes512 odd, float* target)
    {
        Lanes256.Zip(new(even.value.GetLower()), new(odd.value.GetLower()), target);
        Lanes256.Zip(new(even.value.GetUpper()), new(odd.value.GetUpper()), target + 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride)
    {
        for (var row = 0; row < 16; row += 8)
        {
            for (var column = 0; column < 16; column += 8)
                Lanes256.Transpose(
                    source + (row / 8 * sourceStride) + column,
                    2 * sourceStride,
                    target + (column * targetStride) + row,
                    targetStride
                );
        }
    }
}
