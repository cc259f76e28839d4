using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Recordings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Reporting.Parts.Quality;

/// <summary>A channel's power density before and after its notches, in decibels, for each bin from 0 Hz up.</summary>
internal sealed record Spectra(double BinHz, double Seconds, float[] BeforeDb, float[] AfterDb)
{
    private const double LongestSeconds = 12;
    private const double MarginSeconds = 2;

    /// <summary>Of the middle of a time. Null when that holds too few samples.</summary>
    public static Spectra? Read(IRecording recording, CleaningPlan plan, int channel, TimeRange within)
    {
        var time = within.Widen(-Math.Max(0, (within.Seconds - LongestSeconds) / 2));
        using var segment = CleanSegment.Read(recording, plan, time.Widen(MarginSeconds), [channel]);
        var rateHz = segment.RateHz(channel);
        var from = segment.IndexAt(channel, time.StartSeconds);
        var to = segment.IndexAt(channel, time.EndSeconds);
        var length = Math.Min(Fft.LengthFor((int)rateHz), Fft.LengthFor(to - from + 1) / 2);
        return length < 64
            ? null
            : new(
                rateHz / length,
                time.Seconds,
                Welch(segment.Raw(channel).AsSpan(from..to), rateHz, length),
                Welch(segment.Clean(channel).AsSpan(from..to), rateHz, length)
            );
    }

    /// <summary>Welch's estimate, with half-overlapping Hann windows of a power of two of samples.</summary>
    internal static float[] Welch(ReadOnlySpan<float> samples, double rateHz, int length)
    {
        var window = new float[length];
        var frame = new float[length];
        var bins = (length / 2) + 1;
        var re = new float[bins];
        var im = new float[bins];
        var power = new float[bins];
        var frames = 0;
        for (var i = 0; i < length; i++)
            window[i] = 0.5f - (0.5f * MathF.Cos(MathF.Tau * i / length));
        for (var start = 0; start + length <= samples.Length; start += length / 2, frames++)
        {
            var mean = 0f;
            foreach (var sample in samples.Slice(start, length))
                mean += sample / length;
            for (var i = 0; i < length; i++)
                frame[i] = (samples[start + i] - mean) * window[i];
            Fft.RealForward(frame, re, im);
            for (var bin = 0; bin < bins; bin++)
                power[bin] += (re[bin] * re[bin]) + (im[bin] * im[bin]);
        }
        for (var bin = 0; bin < bins; bin++)
            power[bin] = (float)(10 * Math.Log10(Math.Max(2 * power[bin] / (frames * rateHz * 0.375 * length), 1e-12)));
        return power;
    }
}
