using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SozMap.Signal.Vectors;

/// <summary>Four lanes: Arm's Neon, and x86 without AVX2.</summary>
internal readonly unsafe struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private static readonly byte* Orders = Selection.PackingOrders(Count, sizeof(float));

    private readonly Vector128<float> value = value;

    public static int Count => 4;

    [MethodImpl(Inline)]
    public static Lanes128 Of(float value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes128 Load(float* source) => new(Vector128.Load(source));

    [MethodImpl(Inline)]
    public static Lanes128 Load(short* source) =>
        new(Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(long*)source).AsInt16())));

    [MethodImpl(Inline)]
    public static void Store(float* target, Lanes128 value) => value.value.Store(target);

    [MethodImpl(Inline)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.value + b.value);

    [MethodImpl(Inline)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.value - b.value);

    [MethodImpl(Inline)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.value * b.value);

    [MethodImpl(Inline)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.value / b.value);

    [MethodImpl(Inline)]
    public static Lanes128 AddProduct(Lanes128 sum, Lanes128 a, Lanes128 b) =>
        new(Vector128.MultiplyAddEstimate(a.value, b.value, sum.value));

    [MethodImpl(Inline)]
    public static Lanes128 SubtractProduct(Lanes128 sum, Lanes128 a, Lanes128 b) =>
        new(
            Fma.IsSupported
                ? Fma.MultiplyAddNegated(a.value, b.value, sum.value)
                : Vector128.MultiplyAddEstimate(-a.value, b.value, sum.value)
        );

    [MethodImpl(Inline)]
    public static Lanes128 Abs(Lanes128 value) => new(Vector128.Abs(value.value));

    [MethodImpl(Inline)]
    public static Lanes128 Sqrt(Lanes128 value) => new(Vector128.Sqrt(value.value));

    [MethodImpl(Inline)]
    public static Lanes128 Fraction(Lanes128 value, out Lanes128 exponent)
    {
        var power = (value.value.AsInt32() - Vector128.Create(Logarithm.LeastFractionBits)) >> Logarithm.FractionBits;
        exponent = new(Vector128.ConvertToSingle(power));
        return new((value.value.AsInt32() - (power << Logarithm.FractionBits)).AsSingle());
    }

    [MethodImpl(Inline)]
    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.value, b.value));

    [MethodImpl(Inline)]
    public static float Sum(Lanes128 value) => Vector128.Sum(value.value);

    [MethodImpl(Inline)]
    public static uint Above(Lanes128 a, Lanes128 b) =>
        Vector128.GreaterThan(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static int Pack(Lanes128 value, uint lanes, float* target)
    {
        Vector128.ShuffleNative(value.value.AsByte(), Vector128.Load(Orders + (16 * lanes))).AsSingle().Store(target);
        return BitOperations.PopCount(lanes);
    }

    [MethodImpl(Inline)]
    public static Lanes128 Reverse(Lanes128 value) => new(Vector128.Shuffle(value.value, Vector128.Create(3, 2, 1, 0)));

    [MethodImpl(Inline)]
    public static void Unzip(float* source, out Lanes128 even, out Lanes128 odd)
    {
        Vector128<float> a = Vector128.Load(source);
        Vector128<float> b = Vector128.Load(source + 4);
        even = new(Sse.IsSupported ? Sse.Shuffle(a, b, 0x88) : AdvSimd.Arm64.UnzipEven(a, b));
        odd = new(Sse.IsSupported ? Sse.Shuffle(a, b, 0xDD) : AdvSimd.Arm64.UnzipOdd(a, b));
    }

    [MethodImpl(Inline)]
    public static void Zip(Lanes128 even, Lanes128 odd, float* target)
    {
        Low(even.value, odd.value).Store(target);
        High(even.value, odd.value).Store(target + 4);
    }

    [MethodImpl(Inline)]
    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride)
    {
        Vector128<float> a = Vector128.Load(source);
        Vector128<float> b = Vector128.Load(source + (2 * sourceStride));
        Vector128<float> c = Vector128.Load(source + sourceStride);
        Vector128<float> d = Vector128.Load(source + (3 * sourceStride));
        Vector128<float> lowAc = Low(a, c);
        Vector128<float> lowBd = Low(b, d);
        Vector128<float> highAc = High(a, c);
        Vector128<float> highBd = High(b, d);
        Low(lowAc, lowBd).Store(target);
        High(lowAc, lowBd).Store(target + targetStride);
        Low(highAc, highBd).Store(target + (2 * targetStride));
        High(highAc, highBd).Store(target + (3 * targetStride));
    }

    [MethodImpl(Inline)]
    private static Vector128<float> Low(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackLow(a, b) : AdvSimd.Arm64.ZipLow(a, b);

    [MethodImpl(Inline)]
    private static Vector128<float> High(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackHigh(a, b) : AdvSimd.Arm64.ZipHigh(a, b);
}
