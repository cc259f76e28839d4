using CsCheck;

namespace SozMap.Testing;

/// <summary>Checks the same cases in every run. CsCheck's own seed fixes only the first.</summary>
public static class Seeded
{
    private const int Usual = 100;

    public static IEnumerable<T> Cases<T>(this Gen<T> source, int cases = Usual)
    {
        var random = new PCG(1, 42);
        for (var i = 0; i < cases; i++)
            yield return source.Generate(random, null, out _);
    }

    public static void ForAll<T>(this Gen<T> source, Action<T> check, int cases = Usual) =>
        Assert.All(source.Cases(cases), check);

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> source, Action<T1, T2> check, int cases = Usual) =>
        source.ForAll(one => check(one.Item1, one.Item2), cases);

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> source, Action<T1, T2, T3> check, int cases = Usual) =>
        source.ForAll(one => check(one.Item1, one.Item2, one.Item3), cases);

    public static void ForAll<T1, T2, T3, T4>(
        this Gen<(T1, T2, T3, T4)> source,
        Action<T1, T2, T3, T4> check,
        int cases = Usual
    ) => source.ForAll(one => check(one.Item1, one.Item2, one.Item3, one.Item4), cases);
}
