using MathNet.Numerics;
using SozMap.Contracts.Findings;

namespace SozMap.SozStatistics.Methods.Inference;

/// <summary>
/// Fisher's exact test: the chance of a 2 x 2 table with these margins that is no likelier than the one seen.
/// </summary>
internal static class Fisher
{
    public static Significance Test(int a, int b, int c, int d)
    {
        var top = a + b;
        var bottom = c + d;
        var left = a + c;
        if (top == 0 || bottom == 0 || left == 0 || b + d == 0)
            return new("fisher", null, null, "exact");
        double Chance(int corner) =>
            Math.Exp(
                SpecialFunctions.BinomialLn(top, corner)
                    + SpecialFunctions.BinomialLn(bottom, left - corner)
                    - SpecialFunctions.BinomialLn(top + bottom, left)
            );
        var seen = Chance(a) * (1 + 1e-9);
        var p = Enumerable.Range(0, top + 1).Select(Chance).Where(chance => chance <= seen).Sum();
        return new("fisher", b == 0 || c == 0 ? null : (double)a * d / b / c, Math.Min(1, p), "exact");
    }
}
