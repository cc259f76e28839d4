namespace SozMap.Signal.Vectors;

/// <summary>A single float, for the ends of spans and for transforms too short to fill a vector.</summary>
internal readonly unsafe struct OneLane(float value) : ILanes<OneLane>
{
    private readonly float value = value;

    public static int Count => 1;

    public static OneLane Of(float value) => new(value);

    public static OneLane Load(float* source) => new(*source);

    public static OneLane Load(short* source) => new(*source);

    public static void Store(float* target, OneLane value) => *target = value.value;

    public static OneLane operator +(OneLane a, OneLane b) => new(a.value + b.value);

    public static OneLane operator -(OneLane a, OneLane b) => new(a.value - b.value);

    public static OneLane operator *(OneLane a, OneLane b) => new(a.value * b.value);

    public static OneLane operator /(OneLane a, OneLane b) => new(a.value / b.value);

    public static OneLane AddProduct(OneLane sum, OneLane a, OneLane b) =>
        new(float.MultiplyAddEstimate(a.value, b.value, sum.value));

    public static OneLane SubtractProduct(OneLane sum, OneLane a, OneLane b) =>
        new(float.MultiplyAddEstimate(-a.value, b.value, sum.value));

    public static OneLane Abs(OneLane value) => new(MathF.Abs(value.value));

    public static OneLane Sqrt(OneLane value) => new(MathF.Sqrt(value.value));

    public static OneLane Fraction(OneLane value, out OneLane exponent)
    {
        var bits = BitConverter.SingleToInt32Bits(value.value);
        var power = (bits - Logarithm.LeastFractionBits) >> Logarithm.FractionBits;
        exponent = new(power);
        return new(BitConverter.Int32BitsToSingle(bits - (power << Logarithm.FractionBits)));
    }

    public static OneLane Max(OneLane a, OneLane b) => a.value > b.value ? a : b;

    public static float Sum(OneLane value) => value.value;

    public static uint Above(OneLane a, OneLane b) => a.value > b.value ? 1u : 0u;

    public static int Pack(OneLane value, uint lanes, float* target)
    {
        *target = value.value;
        return (int)lanes;
    }

    public static OneLane Reverse(OneLane value) => value;

    public static void Unzip(float* source, out OneLane even, out OneLane odd) =>
        (even, odd) = (new(source[0]), new(source[1]));

    public static void Zip(OneLane even, OneLane odd, float* target) =>
        (target[0], target[1]) = (even.value, odd.value);

    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride) =>
        *target = *source;
}
