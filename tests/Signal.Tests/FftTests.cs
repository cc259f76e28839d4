using System.Numerics;
using MathNet.Numerics;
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
            float[] re = Noise.Of(length, 1),
                im = Noise.Of(length, 2);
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
            float[] samples = Noise.Of(length, 3),
                gains = Noise.Of((length / 2) + 1, 4),
                re = new float[gains.Length],
                im = new float[gains.Length];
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
    public void A_band_and_its_power_equal_MathNet_however_the_band_ends(int width)
    {
        foreach (
            var (points, bins) in new[]
            {
                (1, 1),
                (4, 3),
                (16, 0),
                (64, 37),
                (256, 256),
                (512, 250),
                (2048, 1025),
                (1 << 14, 9001),
                (4, 5),
                (256, 349),
                (512, 1536),
            }
        )
        {
            float[] re = Noise.Of(bins, 1),
                im = Noise.Of(bins, 2),
                gains = Noise.Of(bins, 3),
                power = new float[points],
                outRe = new float[points],
                outIm = new float[points];

            Fft.BandPower(re, im, gains, 0.5f, power, width);
            Fft.BandBackward(re, im, gains, 0.5f, outRe, outIm, width);

            var expected = Filtered(re, im, gains, 4 * points)
                .Where((_, at) => at % 4 == 0)
                .Select(value => value / 2)
                .ToList();
            Noise.AssertClose(
                expected.Select(value => value.Magnitude * value.Magnitude),
                power,
                1e-6 * Math.Max(points, bins)
            );
            Noise.AssertClose(expected.Select(value => value.Real), outRe, 2e-6 * Math.Sqrt(points));
            Noise.AssertClose(expected.Select(value => value.Imaginary), outIm, 2e-6 * Math.Sqrt(points));
        }
    }

    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void A_bank_finds_the_peak_that_MathNet_finds_filter_by_filter(int width)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var points = 16 << (seed % 6);
            var count = 1 + (seed % 23);
            var bins = points - (seed % 7);
            var first = seed % 2 * points / 4;
            var to = points - (seed % 2 * points / 4);
            float[] re = Noise.Of(bins, seed),
                im = Noise.Of(bins, seed + 100);
            var filters = Enumerable
                .Range(0, count)
                .Select(filter => Noise.Of(bins, (100 * seed) + filter + 200))
                .ToList();
            bool[] chosen =
                seed % 3 == 0
                    ? []
                    : [.. Enumerable.Range(0, count).Select(filter => filter % 11 == 0 || filter == count - 1)];
            var powers = filters.ConvertAll(gains => Power(re, im, gains, points));
            var best = (
                from filter in Enumerable.Range(0, count)
                where chosen is [] || chosen[filter]
                from at in Enumerable.Range(first, to - first)
                select (Filter: filter, At: at, Power: powers[filter][at])
            ).MaxBy(peak => peak.Power);
            double before = powers[best.Filter][(best.At + points - 1) % points],
                after = powers[best.Filter][(best.At + 1) % points];

            var found = new FilterBank(filters, points, width).Peak(re, im, chosen, first, to);

            Assert.Equal(best.Filter, found.Filter);
            var top = Fit.Polynomial([-1, 0, 1], [before, best.Power, after], 2);
            var steps = top[2] < 0 ? Math.Clamp(-top[1] / (2 * top[2]), -0.5, 0.5) : 0;
            Assert.Equal(Polynomial.Evaluate(steps, top), found.Power, 1e-5 * best.Power);
            Assert.Equal(best.At + steps, found.Time, 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void A_bank_of_narrow_filters_finds_a_burst_between_its_few_samples(int width)
    {
        var filters = Enumerable
            .Range(0, 19)
            .Select(voice => 20 * Math.Pow(2, voice / 6.0))
            .Select(centre =>
            {
                var gains = new float[208];
                Gaussian.Fill(centre, centre / 12.6, gains);
                return gains;
            })
            .ToList();
        var bank = new FilterBank(filters, 256, width);
        for (var trial = 0; trial < 100; trial++)
        {
            var voice = trial % filters.Count;
            var time = 80 + (0.93 * trial);
            var burst = filters[voice]
                .Select((gain, bin) => Complex.FromPolarCoordinates(10 * gain, -2 * Math.PI * bin * time / 256))
                .ToList();

            var found = bank.Peak(
                [.. burst.Select(bin => (float)bin.Real)],
                [.. burst.Select(bin => (float)bin.Imaginary)],
                [],
                64,
                192
            );

            // At the coarsest step, a parabola misses the top of a Gaussian by 0.09 of its SD, here two cycles, and by
            // a tenth of its height.
            Assert.Equal(voice, found.Filter);
            Assert.Equal(time, found.Time, 0.1 * 2 * 256 / (20 * Math.Pow(2, voice / 6.0)));
            Assert.InRange(found.Power, 90, 100.01);
        }
    }

    [Fact]
    public void A_length_that_is_no_power_of_two_is_refused() =>
        Assert.Throws<ArgumentException>(() => Fft.Forward(new float[12], new float[12]));

    private static double[] Power(float[] re, float[] im, float[] gains, int points) =>
        [.. Filtered(re, im, gains, points).Select(value => value.Magnitude * value.Magnitude)];

    private static Complex[] Filtered(float[] re, float[] im, float[] gains, int points)
    {
        var values = Enumerable
            .Range(0, points)
            .Select(bin => bin < gains.Length ? new Complex(re[bin], im[bin]) * gains[bin] : 0)
            .ToArray();
        Fourier.Inverse(values, FourierOptions.NoScaling);
        return values;
    }
}
