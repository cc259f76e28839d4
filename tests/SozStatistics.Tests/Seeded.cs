using CsCheck;

namespace SozMap.SozStatistics.Tests;

internal static class Seeded
{
    /// <summary>Checks the same hundred cases in every run.</summary>
    public static void Sample<T>(Gen<T> cases, Action<T> check)
    {
        var random = new PCG(1, 42);
        for (var i = 0; i < 100; i++)
            check(cases.Generate(random, null, out _));
    }
}
