using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>A complex number in every lane.</summary>
internal readonly unsafe struct Pair<T>
    where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly T Re;
    public readonly T Im;

    [MethodImpl(Inline)]
    public Pair(T re, T im)
    {
        Re = re;
        Im = im;
    }

    [MethodImpl(Inline)]
    public static Pair<T> operator +(Pair<T> a, Pair<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Inline)]
    public static Pair<T> operator -(Pair<T> a, Pair<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Inline)]
    public static Pair<T> operator *(Pair<T> a, Pair<T> b) =>
        new(T.SubtractProduct(a.Re * b.Re, a.Im, b.Im), T.AddProduct(a.Im * b.Re, a.Re, b.Im));

    [MethodImpl(Inline)]
    public static Pair<T> At(T* parts) => new(parts[0], parts[1]);

    /// <summary>This + a x b.</summary>
    [MethodImpl(Inline)]
    public Pair<T> AddProduct(Pair<T> a, Pair<T> b) =>
        new(
            T.SubtractProduct(T.AddProduct(Re, a.Re, b.Re), a.Im, b.Im),
            T.AddProduct(T.AddProduct(Im, a.Im, b.Re), a.Re, b.Im)
        );
}
