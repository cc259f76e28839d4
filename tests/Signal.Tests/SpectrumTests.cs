namespace SozMap.Signal.Tests;

public class SpectrumTests
{
    private const double RateHz = 2048;

    [Fact]
    public void A_gain_on_the_spectrum_equals_the_recursive_filter_run_both_ways()
    {
        // The second-order low-pass of the bilinear transform, written out.
        var samples = Noise.Of(5000, 1);
        var k = Math.Tan(Math.PI * 100 / RateHz);
        var norm = 1 + (Math.Sqrt(2) * k) + (k * k);
        double[] Pass(double[] x)
        {
            var y = new double[x.Length];
            for (var i = 2; i < x.Length; i++)
                y[i] =
                    (
                        (k * k * (x[i] + (2 * x[i - 1]) + x[i - 2]))
                        - (2 * ((k * k) - 1) * y[i - 1])
                        - ((norm - (2 * Math.Sqrt(2) * k)) * y[i - 2])
                    ) / norm;
            return [.. Enumerable.Reverse(y)];
        }

        using var spectrum = Spectrum.Of(samples, RateHz);
        using var filtered = spectrum.ToWaveform(Butterworth.LowPass(100, 2));

        Noise.AssertClose(
            Pass(Pass([.. samples.Select(value => (double)value)]))[200..^200],
            filtered.Samples[200..^200],
            1e-5
        );
    }

    [Theory]
    [InlineData(80, 0.5)]
    [InlineData(250, 0.5)]
    [InlineData(141, 1)]
    [InlineData(0, 0)]
    [InlineData(1024, 0)]
    public void A_band_pass_halves_its_edges(double hz, double gain) =>
        Assert.Equal(gain, new Butterworth(80, 250, 5).Gain(hz, RateHz), 1e-6);

    [Theory]
    [InlineData(80, 200, 130)]
    [InlineData(250, 400, 330)]
    [InlineData(700, 900, 810)]
    public void A_band_at_a_low_rate_keeps_a_tones_values_and_frequency(double lowHz, double highHz, double hz)
    {
        using var spectrum = Spectrum.Of(Noise.Tone(20000, hz, RateHz, 7, 1), RateHz);
        using var band = spectrum.ToAnalytic(new(lowHz, highHz, 5), 500);
        using var envelope = band.Envelope();

        Assert.Equal(512, band.RateHz);
        Noise.AssertClose(
            Noise.Tone(5000, hz, 512, 7, 1)[100..^100].Select(value => (double)value),
            band.Re[100..^100],
            0.01
        );
        Noise.AssertClose(Enumerable.Repeat(7.0, 4800), envelope.Samples[100..^100], 0.01);
        Assert.Equal(hz, band.FrequencyHz(1000, 1020), 0.1);
    }

    [Fact]
    public void A_notch_removes_a_tone_up_to_the_very_ends_and_keeps_the_level()
    {
        var circle = new float[1 << 15];
        Noise.Tone(20000, 150.02, RateHz, 100, 2).Select(value => value + 5000).ToArray().CopyTo(circle, 0);

        using var spectrum = Spectrum.OfCircle(circle, 20000, RateHz, [150.02]);
        spectrum.Notch(150.02, 1);
        using var clean = spectrum.ToWaveform();

        Noise.AssertClose(Enumerable.Repeat(5000.0, 20000), clean.Samples, 0.5);
    }

    [Fact]
    public void A_drift_does_not_ring_at_the_ends()
    {
        using var spectrum = Spectrum.Of([.. Enumerable.Range(0, 7000).Select(i => (float)i)], RateHz);
        using var band = spectrum.ToWaveform(new Butterworth(80, 250, 5));

        Noise.AssertClose(new double[7000], band.Samples, 0.01);
    }

    [Fact]
    public void A_wavelet_map_peaks_at_a_tone_with_its_power()
    {
        using var spectrum = Spectrum.Of(Noise.Tone(4096, 160, RateHz, 3), RateHz);

        var column = Morlet.Map(spectrum, [80, 160, 320], 7, 0.5, 1.5, 10).Select(row => (double)row[5]);

        Noise.AssertClose(column, [0, 9, 0], 0.01);
    }
}
