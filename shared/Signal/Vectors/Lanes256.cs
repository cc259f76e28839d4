using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SozMap.Signal.Vectors;

/// <summary>Eight lanes: AVX2.</summary>
internal readonly unsafe struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private static readonly byte* Orders = Selection.PackingOrders(Count, 1);

    private readonly Vector256<float> value = value;

    public static int Count => 8;

    [MethodImpl(Inline)]
    public static Lanes256 Of(float value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes256 Load(float* source) => new(Vector256.Load(source));

    [MethodImpl(Inline)]
    public static Lanes256 Load(short* source) =>
        new(Vector256.ConvertToSingle(Vector256.WidenLower(Vector128.Load(source).ToVector256Unsafe())));

    [MethodImpl(Inline)]
    public static void Store(float* target, Lanes256 value) => value.value.Store(target);

    [MethodImpl(Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.value + b.value);

    [MethodImpl(Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.value - b.value);

    [MethodImpl(Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.value * b.value);

    [MethodImpl(Inline)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.value / b.value);

    [MethodImpl(Inline)]
    public static Lanes256 AddProduct(Lanes256 sum, Lanes256 a, Lanes256 b) =>
        new(Vector256.MultiplyAddEstimate(a.value, b.value, sum.value));

    [MethodImpl(Inline)]
    public static Lanes256 SubtractProduct(Lanes256 sum, Lanes256 a, Lanes256 b) =>
        new(
            Fma.IsSupported
                ? Fma.MultiplyAddNegated(a.value, b.value, sum.value)
                : Vector256.MultiplyAddEstimate(-a.value, b.value, sum.value)
        );

    [MethodImpl(Inline)]
    public static Lanes256 Abs(Lanes256 value) => new(Vector256.Abs(value.value));

    [MethodImpl(Inline)]
    public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value.value));

    [MethodImpl(Inline)]
    public static Lanes256 Fraction(Lanes256 value, out Lanes256 exponent)
    {
        var power = (value.value.AsInt32() - Vector256.Create(Logarithm.LeastFractionBits)) >> Logarithm.FractionBits;
        exponent = new(Vector256.ConvertToSingle(power));
        return new((value.value.AsInt32() - (power << Logarithm.FractionBits)).AsSingle());
    }

    [MethodImpl(Inline)]
    public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.value, b.value));

    [MethodImpl(Inline)]
    public static float Sum(Lanes256 value) => Vector256.Sum(value.value);

    [MethodImpl(Inline)]
    public static uint Above(Lanes256 a, Lanes256 b) =>
        Vector256.GreaterThan(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static int Pack(Lanes256 value, uint lanes, float* target)
    {
        Avx2.PermuteVar8x32(value.value, Avx2.ConvertToVector256Int32(Orders + (8 * lanes))).Store(target);
        return BitOperations.PopCount(lanes);
    }

    [MethodImpl(Inline)]
    public static Lanes256 Reverse(Lanes256 value) =>
        new(Vector256.Shuffle(value.value, Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0)));

    [MethodImpl(Inline)]
    public static void Unzip(float* source, out Lanes256 even, out Lanes256 odd)
    {
        Vector256<float> a = Halves(source, source + 8);
        Vector256<float> b = Halves(source + 4, source + 12);
        even = new(Avx.Shuffle(a, b, 0x88));
        odd = new(Avx.Shuffle(a, b, 0xDD));
    }

    [MethodImpl(Inline)]
    public static void Zip(Lanes256 even, Lanes256 odd, float* target)
    {
        Vector256<float> low = Avx.UnpackLow(even.value, odd.value);
        Vector256<float> high = Avx.UnpackHigh(even.value, odd.value);
        Avx.Permute2x128(low, high, 0x20).Store(target);
        Avx.Permute2x128(low, high, 0x31).Store(target + 8);
    }

    [MethodImpl(Inline)]
    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride)
    {
        TransposeFourColumns(source, sourceStride, target, targetStride);
        TransposeFourColumns(source + 4, sourceStride, target + (4 * targetStride), targetStride);
    }

    [MethodImpl(Inline)]
    private static void TransposeFourColumns(float* source, nint stride, float* target, nint targetStride)
    {
        float* second = source + (4 * stride);
        float* third = source + (2 * stride);
        float* fourth = second + (2 * stride);
        Vector256<float> a = Halves(source, source + stride);
        Vector256<float> b = Halves(second, second + stride);
        Vector256<float> c = Halves(third, third + stride);
        Vector256<float> d = Halves(fourth, fourth + stride);
        Vector256<float> lowAc = Avx.UnpackLow(a, c);
        Vector256<float> lowBd = Avx.UnpackLow(b, d);
        Vector256<float> highAc = Avx.UnpackHigh(a, c);
        Vector256<float> highBd = Avx.UnpackHigh(b, d);
        Avx.UnpackLow(lowAc, lowBd).Store(target);
        Avx.UnpackHigh(lowAc, lowBd).Store(target + targetStride);
        Avx.UnpackLow(highAc, highBd).Store(target + (2 * targetStride));
        Avx.UnpackHigh(highAc, highBd).Store(target + (3 * targetStride));
    }

    [MethodImpl(Inline)]
    private static Vector256<float> Halves(float* lower, float* upper) =>
        Vector256.Create(Vector128.Load(lower), Vector128.Load(upper));
}
