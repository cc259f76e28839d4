using SozMap.Signal.Vectors;

namespace SozMap.Signal.Tests;

internal static class Noise
{
    public static TheoryData<int> EveryWidth => [.. Widths.Runnable];

    public static float[] Of(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (random.NextSingle() * 2) - 1)];
    }

    public static float[] Tone(int count, double hz, double rateHz, double amplitude = 1, double phase = 0) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => (float)(amplitude * Math.Cos((2 * Math.PI * hz * i / rateHz) + phase))),
        ];

    public static void AssertClose(IEnumerable<double> expected, ReadOnlySpan<float> actual, double tolerance)
    {
        var wanted = expected.ToArray();
        Assert.Equal(wanted.Length, actual.Length);
        Assert.InRange(wanted.Zip(actual.ToArray(), (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Max(), 0, tolerance);
    }
}
