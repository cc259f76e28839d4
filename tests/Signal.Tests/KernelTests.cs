using System.Numerics;
using CsCheck;

namespace SozMap.Signal.Tests;

/// <summary>
/// Each kernel against the plain loop that it stands for, at every width and on lengths that leave every remainder.
/// </summary>
public class KernelTests
{
    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void The_logarithm_equals_the_runtimes_from_silence_to_the_largest_level(int width)
    {
        float[] levels =
        [
            0,
            1,
            MathF.Sqrt(2),
            float.MaxValue,
            .. Noise.Of(5003, 1).Select((value, i) => MathF.Exp(value * (i % 60))),
        ];
        float[] found = [.. levels],
            broken = [.. Enumerable.Range(0, 35).Select(i => i % 2 == 0 ? float.NaN : float.PositiveInfinity)];

        Logarithm.InPlace(found, width);
        Logarithm.InPlace(broken, width);

        Assert.All(levels.Zip(found), pair =>
            Assert.Equal(Math.Log(pair.First + 1e-30), pair.Second, 2e-7 * (1 + Math.Abs(pair.Second)))
        );
        Assert.All(broken, value => Assert.True(float.IsNaN(value)));
    }

    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void Kernels_equal_their_plain_twins(int width)
    {
        var kernels = Kernels.At(width);
        foreach (var length in Enumerable.Range(0, 70).Append(5003))
        {
            float[] x = Noise.Of(length + 6, length),
                y = Noise.Of(length, 99),
                weights = Noise.Of(7, 5),
                got = new float[length],
                other = new float[length];
            short[] a = [.. x.Select(value => (short)(value * 32767))],
                b = [.. y.Select(value => (short)(value * 32767))];
            var all = Enumerable.Range(0, length);

            kernels.Mix(a, 0.25f, b, -0.5f, 3, got);
            Noise.AssertClose(all.Select(i => (a[i] * 0.25) - (b[i] * 0.5) + 3), got, 0);

            kernels.Accumulate(b, 0.5f, got);
            Noise.AssertClose(all.Select(i => (a[i] * 0.25) + 3), got, 0);

            kernels.Power(x, y, true, got);
            Noise.AssertClose(all.Select(i => double.Hypot(x[i], y[i])), got, 1e-6);

            kernels.Power(x, y, false, got);
            Noise.AssertClose(all.Select(i => (double)(x[i] * x[i]) + (y[i] * y[i])), got, 1e-6);

            kernels.Correlate(x, weights, got);
            Noise.AssertClose(
                all.Select(i => weights.Select((weight, k) => (double)weight * x[i + k]).Sum()),
                got,
                1e-5
            );

            kernels.MovingRms(x, 7, got);
            Noise.AssertClose(all.Select(i => Math.Sqrt(x[i..(i + 7)].Average(value => value * value))), got, 1e-6);

            kernels.Phasor(0.37, got, other);
            Noise.AssertClose(all.Select(i => Math.Cos(0.37 * i)), got, 2e-6);
            Noise.AssertClose(all.Select(i => Math.Sin(0.37 * i)), other, 2e-6);

            got = x[..length];
            other = y[..];
            kernels.Notch(got, other, 20.5f, 3, 1.5f);
            Noise.AssertClose(all.Select(i => x[i] * 1.5 / (1 + (9 / Math.Pow(i - 20.5, 2)))), got, 1e-6);
            Noise.AssertClose(all.Select(i => y[i] * 1.5 / (1 + (9 / Math.Pow(i - 20.5, 2)))), other, 1e-6);

            kernels.Weigh(x, y, y, 2, got, other);
            Noise.AssertClose(all.Select(i => 2.0 * x[i] * y[i]), got, 1e-6);
            Noise.AssertClose(all.Select(i => 2.0 * y[i] * y[i]), other, 1e-6);

            var dot = kernels.Dot(y, x, x.AsSpan(1), x.AsSpan(2));
            Assert.Equal(all.Sum(i => ((double)y[i] * x[i + 1]) + (x[i] * x[i + 2])), dot.Real, 0.001);
            Assert.Equal(all.Sum(i => ((double)y[i] * x[i + 2]) - (x[i] * x[i + 1])), dot.Imaginary, 0.001);

            got = x[..length];
            other = y[..];
            kernels.AddScaled(y, x, new(2, 3), got, other);
            Noise.AssertClose(all.Select(i => x[i] + (2.0 * y[i]) - (3.0 * x[i])), got, 1e-5);
            Noise.AssertClose(all.Select(i => y[i] + (2.0 * x[i]) + (3.0 * y[i])), other, 1e-5);

            Assert.Equal(
                y.Sum(value => (double)Math.Abs(value)),
                kernels.SumAndPeak([.. y.Select(Math.Abs)], out var peak),
                0.02
            );
            Assert.Equal(y.Select(Math.Abs).DefaultIfEmpty().Max(), peak);

            kernels.SumPairs(y, 3, got.AsSpan(0, length / 2));
            Noise.AssertClose(
                all.Take(length / 2).Select(i => 3.0 * (y[2 * i] + y[(2 * i) + 1])),
                got.AsSpan(0, length / 2),
                1e-6
            );

            var moments = kernels.Measure(y, 0.5f);
            Assert.Equal(length, moments.Count);
            Assert.Equal(y.Sum(value => value - 0.5), moments.Sum, 0.01);
            Assert.Equal(y.Sum(value => Math.Abs(value - 0.5)), moments.SumOfMagnitudes, 0.01);
            Assert.Equal(y.Sum(value => Math.Pow(value - 0.5, 2)), moments.SumOfSquares, 0.01);

            Assert.Equal(x.TakeWhile(value => value <= 0.95f).Count(), kernels.FirstAbove(x, 0.95f));
            Assert.Equal(length, kernels.FirstAbove([.. all.Select(_ => float.NaN)], 0));
        }
    }

    [Fact]
    public void A_short_input_is_refused_before_it_is_read() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Kernels.Best.MovingRms(new float[64], 7, new float[64]));

    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void A_survey_equals_the_sums_of_a_plain_moving_RMS(int width)
    {
        foreach (
            var (length, window) in Enumerable.Range(0, 90).Append(2053).Select(length => (length, 1 + (length % 8)))
        )
        {
            var x = Noise.Of(length, length);
            var rms = Enumerable
                .Range(0, Math.Max(0, length - window + 1))
                .Select(i => Math.Sqrt(x[i..(i + window)].Average(value => (double)value * value)))
                .ToList();
            var centres = x.Skip(window / 2).Take(rms.Count).Select(value => (double)value).ToList();

            var survey = RmsSurvey.Of(x, window, width);

            Assert.Equal(rms.DefaultIfEmpty().Max(), survey.Peak, 1e-6);
            foreach (var (values, moments) in new[] { (rms, survey.Rms), (centres, survey.Centres) })
            {
                Assert.Equal(values.Count, moments.Count);
                Noise.AssertClose(
                    [values.Sum(), values.Sum(Math.Abs), values.Sum(value => value * value)],
                    [(float)moments.Sum, (float)moments.SumOfMagnitudes, (float)moments.SumOfSquares],
                    2e-6 * length
                );
            }
        }
    }

    [Fact]
    public void A_Gaussian_equals_its_formula_from_a_third_of_a_bin_wide_and_up_to_either_end() =>
        Gen.Select(
                Gen.OneOf(Gen.Double[0.5, 158.5], Gen.Double[152, 158.5]),
                Gen.Double[-1.1, 3.2].Select(Math.Exp),
                Gen.Double[-Math.PI, Math.PI]
            )
            .ForAll(
                (centre, sd, radians) =>
                {
                    var plain = Enumerable
                        .Range(0, 160)
                        .Select(bin => Math.Exp(-0.5 * Math.Pow((bin - centre) / sd, 2)))
                        .ToList();
                    var norm = Math.Sqrt(plain.Sum(gain => gain * gain));
                    var gains = Noise.Of(160, 1);
                    Gaussian.Fill(centre, sd, gains);
                    Noise.AssertClose(plain.Select(gain => gain / norm), gains, 1e-4);

                    // The atom itself gives all its energy, and when it is late, what the plain sum gives.
                    float[] re = [.. gains.Select((gain, bin) => gain * (float)Math.Cos(radians * bin))],
                        im = [.. gains.Select((gain, bin) => -gain * (float)Math.Sin(radians * bin))];
                    Assert.Equal(1, Gaussian.Energy(re, im, centre, sd, radians), 1e-3);
                    var late = gains
                        .Select((gain, bin) => Complex.FromPolarCoordinates(gain * gain, bin / sd))
                        .Aggregate(Complex.Add);
                    Assert.Equal(
                        late.Magnitude * late.Magnitude,
                        Gaussian.Energy(re, im, centre, sd, radians + (1 / sd)),
                        1e-3
                    );
                },
                cases: 2000
            );

    [Theory]
    [MemberData(nameof(Noise.EveryWidth), MemberType = typeof(Noise))]
    public void Selection_equals_sorting_with_any_ties(int width) =>
        Gen.Select(
                Gen.OneOf(Gen.Int[-20, 20].Array[1, 300], Gen.Int[-9999, 9999].Array[1, 1200]),
                Gen.OneOf(Gen.Double[0, 1], Gen.Int[0, 1].Select(end => (double)end))
            )
            .ForAll(
                (numbers, share) =>
                {
                    var sorted = numbers.Order().ToArray();
                    var position = share * (sorted.Length - 1);
                    var rank = (int)(share * (sorted.Length - 1));
                    var expected =
                        sorted[rank]
                        + ((sorted[Math.Min(rank + 1, sorted.Length - 1)] - sorted[rank]) * (position - rank));
                    Assert.Equal(
                        expected,
                        Quantiles.Sampled([.. numbers.Select(number => (float)number)], share, int.MaxValue, width),
                        2e-7 * numbers.Max(Math.Abs)
                    );
                },
                cases: 1000
            );

    [Fact]
    public void No_values_give_NaN_and_infinite_ones_keep_their_rank()
    {
        Assert.Equal(float.NaN, Quantiles.Of([], 0.5));
        Assert.Equal(2, Quantiles.Of([float.PositiveInfinity, 2, float.NegativeInfinity], 0.5));
        Assert.Equal(float.PositiveInfinity, Quantiles.Of([float.PositiveInfinity, 2, float.PositiveInfinity], 0.75));
    }
}
