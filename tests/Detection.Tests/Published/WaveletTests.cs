using System.Numerics;
using CsCheck;
using MathNet.Numerics.Distributions;
using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Methods.Staba;
using SozMap.Methods.Wavelet;

namespace SozMap.Detection.Tests.Published;

public class WaveletTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 12).Select(i => 2 + (3.25 * i))];

    [Fact]
    public void The_scalogram_is_the_plain_sum_at_every_sample_and_number_of_scales() =>
        Gen.Select(Gen.Float[-100, 100].Array[1, 200], Gen.Int[8, 37], Gen.Int[0, 199])
            .ForAll(
                (signal, scales, at) =>
                {
                    at %= signal.Length;
                    var scalogram = new Scalogram(new(80, 250), 1024, scales, MotherWavelet.ComplexMorlet, 1, 1.5);
                    foreach (
                        var (power, scale) in scalogram
                            .MeanPower(signal, at, at + 1)
                            .Zip(scalogram.FrequenciesHz.Select(hz => 1.5 * 1024 / hz))
                    )
                    {
                        var sum = signal
                            .Select(
                                (value, i) =>
                                    value
                                    * Complex.Exp(
                                        new(-Math.Pow((i - at) / scale, 2), Math.Tau * 1.5 * (i - at) / scale)
                                    )
                            )
                            .Aggregate(Complex.Add);
                        Assert.Equal(sum.Magnitude / Math.Sqrt(scale), Math.Sqrt(power), 0.1);
                    }
                },
                cases: 50
            );

    [Theory]
    [InlineData("log-normal")]
    [InlineData("Weibull")]
    [InlineData("gamma")]
    [InlineData("inverse Gaussian")]
    [InlineData("generalised extreme value")]
    [InlineData("log-logistic")]
    [InlineData("t location-scale")]
    public void The_family_that_a_sample_came_from_fits_it_best(string family)
    {
        var random = new Random(3);
        Func<double> draw = family switch
        {
            "log-normal" => () => LogNormal.Sample(random, 2, 0.8),
            "Weibull" => () => Weibull.Sample(random, 1.4, 8),
            "gamma" => () => Gamma.Sample(random, 2.5, 0.5),
            "inverse Gaussian" => () => InverseGaussian.Sample(random, 8, 6),
            "generalised extreme value" => () =>
                6 + (1.2 * (Math.Pow(-Math.Log(random.NextDouble()), -0.15) - 1) / 0.15),
            "log-logistic" => () => 7 * Math.Pow((1 / random.NextDouble()) - 1, 0.12),
            _ => () => StudentT.Sample(random, 100, 2, 5),
        };
        double[] sample = [.. Enumerable.Range(0, 20_000).Select(_ => draw())];
        var fit = DistributionFit.Best(sample, Families.All);
        Assert.Equal(family, fit.Family.Name);
        var (mean, sd) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(sample);
        Assert.Equal(
            family is "gamma" or "t location-scale" ? 15 : mean + (3 * sd),
            KurtosisSelection.Threshold(fit.Moments, new()),
            0.5 + (0.1 * sd)
        );
    }

    [Fact]
    public void Every_fitted_density_sums_to_one()
    {
        double[] sample = [.. Gamma.Samples(new Random(1), 12, 40).Take(500)];
        Assert.Equal((18, 13), (Families.All.Count, Families.ForScales.Count));
        Assert.All(Families.All, family =>
        {
            var fit = DistributionFit.Best(sample, [family]);
            Assert.Equal(
                1,
                Enumerable.Range(0, 6000).Sum(i => fit.Density((i + 0.5) / 2000)) / 2000,
                family.Name == "extreme value" ? 0.05 : 0.01
            );
        });
    }

    [Theory]
    [InlineData(new[] { 1, 2, 4, 5, 6, 12, 30 }, "0000011")]
    [InlineData(new[] { 0, 0, 7, 0, 0, 0, 0 }, "0010001")]
    public void Channels_are_kept_above_the_cut_or_else_the_top_third(int[] counts, string kept) =>
        Assert.Equal(
            kept,
            string.Concat(KurtosisSelection.Keep(counts, [1, 2, 3, 4, 5, 6, 7]).Select(one => one ? 1 : 0))
        );

    [Theory]
    [InlineData(MotherWavelet.ComplexMorlet, 0, 2048)]
    [InlineData(MotherWavelet.ComplexMorlet, 0.5, 1000)]
    [InlineData(MotherWavelet.Paul, 0, 2048)]
    [InlineData(MotherWavelet.FrequencySpline, 0, 2048)]
    [InlineData(MotherWavelet.Morlet, 0, 2048)]
    [InlineData(MotherWavelet.MexicanHat, 0, 2048)]
    public async Task Ripples_and_fast_ripples_are_found_once_each_even_across_windows(
        MotherWavelet mother,
        double overlap,
        double rateHz
    )
    {
        var bench = Bench.Noise(9, 42, rateHz);
        foreach (var time in Times)
        {
            bench.Burst(0, time - 0.04, 0.08, 130, 120);
            bench.Burst(1, time - 0.02, 0.04, 340, 90);
        }
        var events = await bench.DetectAsync(With(new() { Mother = mother, Overlap = overlap }));
        Assert.All(Times, time =>
        {
            Assert.InRange(
                Assert.Single(events.Near(0, time), found => found.Type == EventType.Ripple).FrequencyHz,
                110,
                150
            );
            Assert.InRange(
                Assert.Single(events.Near(1, time), found => found.Type == EventType.FastRipple).FrequencyHz,
                290,
                390
            );
        });
        Assert.Equal(18, events.Runs[0].Searches.Count);
        Assert.InRange(
            Json.Parse<WaveletDetails>(events.Runs[0].Details).Bands[0].Channels.Count(channel => channel.Selected),
            1,
            4
        );
    }

    [Fact]
    public async Task An_event_across_a_seam_belongs_to_one_segment_whole()
    {
        var bench = Bench.Noise(2, 40, 1024);
        bench.Burst(0, 19.95, 0.1, 130, 120);
        Assert.InRange(
            (await bench.DetectAsync(With(new()), new(0, 20))).Near(0, 20).Single().DurationSeconds,
            0.03,
            0.1
        );
        Assert.Empty((await bench.DetectAsync(With(new()), new(20, 40))).Near(0, 20));
    }

    [Theory]
    [InlineData("wavelet", true, true)]
    [InlineData("wavelet", true, false)]
    [InlineData("wavelet", false, true)]
    [InlineData("staba", true, false)]
    [InlineData("staba", false, true)]
    [InlineData("staba", false, false)]
    public async Task Each_artefact_rule_works_alone_and_spares_a_true_ripple(
        string detector,
        bool many,
        bool broadband
    )
    {
        var bench = Bench.Noise(4, 60, 2048);
        bench.Burst(0, 9.7, 0.08, 200, 120);
        for (var channel = 0; channel < 3; channel++)
            bench.Burst(channel, 9.9, 0.08, 130, 120);
        bench.Add(3, 29.9, 0.2, t => 2500 * Math.Exp(-Math.Abs(t - 0.1) / 0.004));
        var events = await bench.DetectAsync(
            new DetectionSettings { Detectors = [detector], Band = new(80, 250) }
                .With(
                    new WaveletSettings
                    {
                        Preselect = false,
                        RejectManyChannels = many,
                        RejectBroadband = broadband,
                        ShortestRippleMs = 12,
                    }
                )
                .With(
                    new StabaSettings
                    {
                        RejectManyChannels = many,
                        RejectBroadband = broadband,
                        Peaks = 3,
                    }
                )
        );
        Assert.Equal(EventType.Ripple, events.Near(0, 9.74).Single().Type);
        Assert.All([0, 1, 2], channel =>
            Assert.Equal(
                many ? ArtefactReason.ManyChannels : ArtefactReason.None,
                events.Near(channel, 9.94).Single().Reason
            )
        );
        Assert.Equal(broadband ? ArtefactReason.Broadband : ArtefactReason.None, events.Near(3, 30).Single().Reason);
    }

    [Fact]
    public async Task The_programs_broadband_test_spares_slow_ripples()
    {
        var bench = Bench.Noise(1, 42, 1024);
        Array.ForEach(Times, time => bench.Burst(0, time - 0.04, 0.08, 110, 150));
        var events = await bench.DetectAsync(With(new() { BroadbandTest = BroadbandTest.Distribution }));
        Assert.InRange(Times.Count(time => events.Near(0, time).Any(found => found.Type == EventType.Ripple)), 10, 12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public async Task The_edges_of_flat_and_missing_stretches_invent_no_ripples(double seconds)
    {
        var bench = Bench.Noise(3, seconds, 1024);
        bench.Traces[0].AsSpan((int)(300 * seconds), (int)(200 * seconds)).Clear();
        bench.Traces[1].AsSpan((int)(300 * seconds), (int)(200 * seconds)).Fill(float.NaN);
        bench.Traces[2].AsSpan().Clear();
        var events = (await bench.DetectAsync(With(new()), judged: true)).Runs[0].Events;
        Assert.DoesNotContain(events, found =>
            found.Type != EventType.Artefact
            && new TimeRange(300 * seconds / 1024, 500 * seconds / 1024).Widen(0.2).Contains(found.OnsetSeconds)
        );
    }

    private static DetectionSettings With(WaveletSettings wavelet) =>
        new DetectionSettings { Detectors = ["wavelet"] }.With(wavelet);
}
