using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Methods.Hilbert;
using SozMap.Reporting.Web.Viewer;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Reporting.Web.Review;

/// <param name="Band">Its edges.</param>
/// <param name="Signal">An envelope, as a trace page has it.</param>
/// <param name="Z">Of the logarithm of the smoothed amplitude, as an envelope.</param>
/// <param name="Spectrum">The event's wavelet amplitude at each frequency.</param>
internal sealed record BandPanel(Band Band, Packed Signal, Packed Z, float[] Spectrum);

/// <summary>The plots of Kondylis 2014 for one second around an event.</summary>
/// <param name="Signal">Denoised, as an envelope.</param>
/// <param name="Ripple">Null when the sampling rate rules the band out.</param>
/// <param name="FastRipple">The same.</param>
/// <param name="FrequenciesHz">Of the spectrogram's rows and the spectra.</param>
/// <param name="Spectrogram">Morlet amplitude: a row of columns for each frequency.</param>
/// <param name="Spectrum">The denoised signal's mean wavelet amplitude from the event's onset to its offset.</param>
internal sealed record EventPanels(
    Packed Signal,
    BandPanel? Ripple,
    BandPanel? FastRipple,
    double[] FrequenciesHz,
    Packed Spectrogram,
    float[] Spectrum
)
{
    public const int Columns = 1000;

    /// <summary>Read on each side of the event; z-scores are against all of it.</summary>
    public const double BackgroundSeconds = 8;

    private const int SpectrogramColumns = 250;
    private const double LowestHz = 50;
    private const double StepHz = 6;
    private const double SigmaHz = 8;

    public static TimeRange WindowOf(Item item) => new(item.Middle - 0.5, item.Middle + 0.5);

    /// <summary>A band's filter, cut to what the sampling rate holds; null when too little of it is left.</summary>
    public static Butterworth? FilterOf(Band band, double rateHz, int order) =>
        band.LowHz * 1.2 < 0.45 * rateHz ? new(band.LowHz, Math.Min(band.HighHz, 0.45 * rateHz), order) : null;

    public static EventPanels Of(CleanSegment segment, int channel, Item item, HilbertSettings bands)
    {
        var window = WindowOf(item);
        var rateHz = segment.RateHz(channel);
        var start = segment.StartSeconds(channel);
        var topHz = Math.Min(Math.Max(bands.FastRippleBand.HighHz, bands.RippleBand.HighHz), 0.45 * rateHz);
        double[] frequencies =
        [
            .. Enumerable
                .Range(0, Math.Max(1, (int)((topHz - LowestHz) / StepHz) + 1))
                .Select(row => LowestHz + (row * StepHz)),
        ];
        var near = segment.IndexAt(channel, window.StartSeconds - 0.25)..segment.IndexAt(
            channel,
            window.EndSeconds + 0.25
        );
        var nearStart = start + (near.Start.Value / rateHz);
        using var whole = segment.Spectrum(channel);
        using var denoised = whole.ToWaveform();
        var spectrogram = new float[frequencies.Length * SpectrogramColumns];
        var spectrum = Wavelets(denoised.Samples[near], spectrogram);
        return new(
            Trace(denoised.Samples[..whole.Count], rateHz, centre: true),
            Panel(bands.RippleBand),
            Panel(bands.FastRippleBand),
            frequencies,
            Packed.Of(spectrogram),
            spectrum
        );

        Packed Trace(ReadOnlySpan<float> samples, double hz, bool centre = false) =>
            new Envelope(window, Columns).Add(samples, start, hz, window.Clip(segment.Time)).Pack(centre);

        BandPanel? Panel(Band band)
        {
            if (FilterOf(band, rateHz, bands.FilterOrder) is not { } filter)
                return null;
            using var filtered = whole.ToWaveform(filter);
            using var analytic = whole.ToAnalytic(filter);
            using var amplitude = analytic.Envelope();
            var z = ZScores(amplitude.Samples, (int)(bands.SmoothingMs / 1000 * amplitude.RateHz));
            return new(
                new(filter.LowHz, filter.HighHz),
                Trace(filtered.Samples[..whole.Count], rateHz),
                Trace(z, amplitude.RateHz),
                Wavelets(filtered.Samples[near], null)
            );
        }

        float[] Wavelets(ReadOnlySpan<float> samples, float[]? map)
        {
            using var part = SozMap.Signal.Spectrum.Of(samples, rateHz);
            var means = new float[frequencies.Length];
            foreach (var (row, hz) in frequencies.Index())
            {
                using var voice = Morlet.Transform(part, hz, hz / SigmaHz, SpectrogramColumns);
                using var amplitude = voice.Envelope();
                var onset = IndexAt(item.Onset);
                means[row] = TensorPrimitives.Average<float>(
                    amplitude.Samples[onset..(Math.Max(onset, IndexAt(item.Onset + item.Duration)) + 1)]
                );
                for (var column = 0; map is not null && column < SpectrogramColumns; column++)
                {
                    var seconds = window.StartSeconds + ((column + 0.5) / SpectrogramColumns);
                    map[(row * SpectrogramColumns) + column] = segment.Time.Contains(seconds)
                        ? amplitude.Samples[IndexAt(seconds)]
                        : float.NaN;
                }

                int IndexAt(double seconds) =>
                    (int)Math.Clamp(Math.Round((seconds - nearStart) * voice.RateHz), 0, voice.Count - 1);
            }
            return means;
        }
    }

    private static float[] ZScores(ReadOnlySpan<float> amplitude, int window)
    {
        var sums = new double[amplitude.Length + 1];
        for (var i = 0; i < amplitude.Length; i++)
            sums[i + 1] = sums[i] + amplitude[i];
        var logs = new float[amplitude.Length];
        for (var i = 0; i < logs.Length; i++)
        {
            var from = Math.Max(0, i - (window / 2));
            var to = Math.Min(logs.Length, i + (window / 2) + 1);
            logs[i] = (float)Math.Max((sums[to] - sums[from]) / (to - from), 1e-12);
        }
        TensorPrimitives.Log(logs, logs);
        var moments = Kernels.Best.Measure(logs);
        TensorPrimitives.Subtract(logs, (float)moments.Mean, logs);
        TensorPrimitives.Divide(logs, (float)Math.Max(moments.Sd, 1e-6), logs);
        return logs;
    }
}
