using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace SozMap.Signal.Tests;

public class FftTests
{
    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void Complex_transforms_equal_MathNet_at_every_length(int width)
    {
        for (var length = 1; length <= 1 << 15; length *= 2)
        {
            float[] re = Noise.Of(length, 1), im = Noise.Of(length, 2);
            var expected = re.Zip(im, (a, b) => new Complex(a, b)).ToArray();
            Fourier.Forward(expected, FourierOptions.Matlab);

            Fft.Forward(re, im, width);

            Noise.AssertClose(expected.Select(bin => bin.Real), re, 2e-6 * Math.Sqrt(length));
            Noise.AssertClose(expected.Select(bin => bin.Imaginary), im, 2e-6 * Math.Sqrt(length));
        }
    }

    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void Real_transforms_equal_MathNet_and_invert_with_gains(int width)
    {
        for (var length = 4; length <= 1 << 16; length *= 2)
        {
            float[] samples = Noise.Of(length, 3), gains = Noise.Of((length / 2) + 1, 4), re = new float[gains.Length], im = new float[gains.Length];
            var expected = samples.Select(value => new Complex(value, 0)).ToArray();
            Fourier.Forward(expected, FourierOptions.Matlab);

            Fft.RealForward(samples, re, im, width);
            Noise.AssertClose(expected.Take(re.Length).Select(bin => bin.Real), re, 2e-6 * Math.Sqrt(length));
            Noise.AssertClose(expected.Take(re.Length).Select(bin => bin.Imaginary), im, 2e-6 * Math.Sqrt(length));

            var filtered = expected.Select((bin, k) => bin * 3 * gains[Math.Min(k, length - k)]).ToArray();
            Fourier.Inverse(filtered, FourierOptions.Matlab);
            Fft.RealInverse(re, im, gains, samples, 3, width);
            Noise.AssertClose(filtered.Select(value => value.Real), samples, 5e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void A_bands_power_equals_MathNet_however_the_band_ends(int width)
    {
        foreach (var (points, bins) in new[] { (1, 1), (4, 3), (16, 0), (64, 37), (256, 256), (512, 250), (2048, 1025), (1 << 14, 9001) })
        {
            float[] re = Noise.Of(bins, 1), im = Noise.Of(bins, 2), gains = Noise.Of(bins, 3), power = new float[points];

            Fft.BandPower(re, im, gains, 0.5f, power, width);

            Noise.AssertClose(Power(re, im, gains, points).Select(value => value / 4), power, 1e-6 * points);
        }
    }

    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void A_bank_finds_the_peak_that_MathNet_finds_filter_by_filter(int width)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var (points, count) = (16 << (seed % 6), 1 + (seed % 23));
            var (bins, first, to) = (points - (seed % 7), seed % 2 * points / 4, points - (seed % 2 * points / 4));
            float[] re = Noise.Of(bins, seed), im = Noise.Of(bins, seed + 100);
            var filters = Enumerable.Range(0, count).Select(filter => Noise.Of(bins, (100 * seed) + filter + 200)).ToList();
            bool[] chosen = seed % 3 == 0 ? [] : [.. Enumerable.Range(0, count).Select(filter => filter % 11 == 0 || filter == count - 1)];
            var powers = filters.ConvertAll(gains => Power(re, im, gains, points));
            var best = (from filter in Enumerable.Range(0, count)
                        where chosen is [] || chosen[filter]
                        from at in Enumerable.Range(first, to - first)
                        select (Filter: filter, At: at, Power: powers[filter][at])).MaxBy(peak => peak.Power);
            double before = powers[best.Filter][(best.At + points - 1) % points], after = powers[best.Filter][(best.At + 1) % points];

            var found = new FilterBank(filters, points, width).Peak(re, im, chosen, first, to);

            Assert.Equal(best.Filter, found.Filter);
            Assert.Equal(best.Power, found.Power, 1e-5 * best.Power);
            Assert.Equal(best.At + (before + after < 2 * best.Power ? Math.Clamp((before - after) / (2 * (before + after - (2 * best.Power))), -0.5, 0.5) : 0), found.Time, 1e-3);
        }
    }

    [Fact]
    public void A_length_that_is_no_power_of_two_is_refused() => Assert.Throws<ArgumentException>(() => Fft.Forward(new float[12], new float[12]));

    private static double[] Power(float[] re, float[] im, float[] gains, int points)
    {
        var values = Enumerable.Range(0, points).Select(bin => bin < gains.Length ? new Complex(re[bin], im[bin]) * gains[bin] : 0).ToArray();
        Fourier.Inverse(values, FourierOptions.NoScaling);
        return [.. values.Select(value => value.Magnitude * value.Magnitude)];
    }
}
