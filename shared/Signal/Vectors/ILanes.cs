namespace SozMap.Signal.Vectors;

/// <summary>
/// A vector of floats of one width. Kernels are written once against this, and the JIT compiles each for the width in
/// use.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Of(float value);

    static abstract T Load(float* source);

    static abstract T Load(short* source);

    static abstract void Store(float* target, T value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>sum + a x b.</summary>
    static abstract T AddProduct(T sum, T a, T b);

    /// <summary>sum - a x b.</summary>
    static abstract T SubtractProduct(T sum, T a, T b);

    static abstract T Abs(T value);

    static abstract T Sqrt(T value);

    /// <summary>
    /// Splits a positive, normal value into a power of two and a fraction within a factor of the root of 2 of 1.
    /// </summary>
    static abstract T Fraction(T value, out T exponent);

    static abstract T Max(T a, T b);

    static abstract float Sum(T value);

    /// <summary>One bit for each lane in which a exceeds b.</summary>
    static abstract uint Above(T a, T b);

    /// <summary>
    /// Stores the lanes whose bits are set, side by side, and counts them. It may overwrite a whole vector.
    /// </summary>
    static abstract int Pack(T value, uint lanes, float* target);

    static abstract T Reverse(T value);

    /// <summary>Splits two consecutive vectors into their even and odd elements.</summary>
    static abstract void Unzip(float* source, out T even, out T odd);

    static abstract void Zip(T even, T odd, float* target);

    /// <summary>
    /// Transposes a square of <see cref="Count"/> rows, which it takes in bit-reversed order. Strides count floats.
    /// </summary>
    static abstract void Transpose(float* source, nint sourceStride, float* target, nint targetStride);
}
