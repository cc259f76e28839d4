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

    [Fact]
    public void A_length_that_is_no_power_of_two_is_refused() => Assert.Throws<ArgumentException>(() => Fft.Forward(new float[12], new float[12]));
}
