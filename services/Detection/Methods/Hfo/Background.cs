using System.Runtime.CompilerServices;
using SozMap.Signal;

namespace SozMap.Detection.Methods.Hfo;

/// <summary>A peak of one voice's power: a place to look at closely.</summary>
internal sealed record Seed(double Seconds, int Voice, float Energy);

/// <summary>
/// A channel's background by frequency and time, from a bank of wavelets, and the peaks that stand above it.
/// Levels come from low quantiles, so that dense events hardly raise them. Times count from the first sample.
/// </summary>
internal sealed class Background
{
    /// <summary>An event that would just be accepted has about this much in its best voice.</summary>
    private const float SeedEnergy = 9.5f;

    /// <summary>The local level is held within these multiples of the segment's.</summary>
    private const float LowestLocal = 0.6f;

    private const float HighestLocal = 3;

    private const double Quantile = 0.35;
    private const int BlockReach = 10;
    private const int VoiceReach = 3;

    private readonly Layout layout;
    private readonly float[]?[] blocks;

    public Background(ChannelSignal channel, Layout layout)
    {
        this.layout = layout;
        var voices = layout.Voices;
        (Densities, blocks) = (new double[voices.Length], new float[]?[voices.Length]);
        var peaks = new List<Seed>();
        for (var index = 0; index < voices.Length; index++)
        {
            var voice = voices[index];
            using var analytic = channel.Spectrum.ToAnalytic(voice.FirstBin, voice.Gains, voice.Points);
            var power = analytic.Re;
            Kernels.Best.Power(analytic.Re, analytic.Im, false, power);

            // The power of Gaussian noise is exponential, so any quantile gives its mean.
            var level = (float)(Quantiles.Select(channel.Sample(power, analytic.RateHz, 1500), Quantile) / -Math.Log(1 - Quantile));
            Densities[index] = level / voice.NoiseGain;
            if (!(level > 0) || index < layout.FirstSought - VoiceReach)
                continue;
            if (index >= layout.FirstSought && index <= layout.LastSought)
                AddPeaks(power, level, analytic.RateHz, index, peaks);
            blocks[index] = BlockMeans(power, voice.Points / layout.Blocks, level);
        }
        IsSilent = !Densities.All(density => density > 0);
        Seeds = IsSilent ? [] : peaks.FindAll(peak => peak.Energy > SeedEnergy * HighestLocal || peak.Energy > SeedEnergy * Local(peak.Seconds, peak.Voice));
    }

    /// <summary>The one-sided spectral density at each voice, in the channel's unit squared per hertz.</summary>
    public double[] Densities { get; }

    /// <summary>There is no background to measure against.</summary>
    public bool IsSilent { get; }

    public List<Seed> Seeds { get; }

    /// <summary>The background in the octave around a voice and the seconds around a time, over the segment's. Blocks with events are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Local(double seconds, int voice)
    {
        var total = blocks[layout.FirstSought]!.Length;
        var count = Math.Min(total, (2 * BlockReach) + 1);
        var first = Math.Clamp((int)(seconds / layout.BlockSeconds) - BlockReach, 0, total - count);
        Span<float> levels = stackalloc float[count];
        var weights = 0f;
        for (var index = Math.Max(0, voice - VoiceReach); index <= Math.Min(blocks.Length - 1, voice + VoiceReach); index++)
        {
            if (blocks[index] is not { } means)
                continue;
            weights++;
            for (var i = 0; i < count; i++)
                levels[i] += means[Math.Min(first + i, means.Length - 1)];
        }
        var (limit, sum, quiet) = (2.2f * Quantiles.Select(levels, 0.3), 0f, 0);
        foreach (var level in levels)
        {
            if (level <= limit)
                (sum, quiet) = (sum + level, quiet + 1);
        }
        return Math.Clamp(sum / quiet / weights, LowestLocal, HighestLocal);
    }

    /// <summary>How far a voice's background stands above that of the frequencies half an octave to each side.</summary>
    public double Prominence(int voice) => voice < VoiceReach || voice + VoiceReach >= Densities.Length
        ? 1
        : Densities[voice] / Math.Sqrt(Densities[voice - VoiceReach] * Densities[voice + VoiceReach]);

    /// <summary>The analytic signal with a flat background, scaled so that noise gives any waveform of unit energy a mean energy of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Analytic Whiten(Spectrum spectrum)
    {
        const int Run = 256;
        using var buffer = Scratch.Rent(Math.Min(layout.Points, spectrum.BinAt(layout.TopHz) + 1));
        var gains = buffer.Span;
        var run = Math.Clamp((int)(layout.LowHz / 40 / spectrum.BinHz), 1, Run);
        var before = 0f;
        for (var start = 0; start < gains.Length; start += run)
        {
            var hz = (start + run) * spectrum.BinHz;
            var after = (float)(layout.Passband(hz) / Math.Sqrt(2 * layout.RateHz * Density(hz)));
            var slope = (after - before) / run;
            for (var i = start; i < Math.Min(start + run, gains.Length); i++, before += slope)
                gains[i] = before;
            before = after;
        }
        return spectrum.ToAnalytic(0, gains, layout.Points);
    }

    /// <summary>Between the voices. It falls no faster than a recorder's filter is worth undoing.</summary>
    public double Density(double hz)
    {
        var place = Math.Clamp(Layout.VoicesPerOctave * Math.Log2(hz / layout.Voices[0].Hz), 0, Densities.Length - 1);
        var lower = Math.Min((int)place, Math.Max(0, Densities.Length - 2));
        var upper = Math.Min(lower + 1, Densities.Length - 1);
        return Held(lower) * Math.Pow(Held(upper) / Held(lower), place - lower);

        double Held(int voice) => Math.Max(Densities[voice], Densities[Math.Max(0, voice - Layout.VoicesPerOctave)] / 1000);
    }

    /// <summary>Overwrites the power.</summary>
    private static float[] BlockMeans(Span<float> power, int samplesInBlock, float level)
    {
        for (; samplesInBlock > 1 && power.Length > 1; samplesInBlock /= 2, power = power[..(power.Length / 2)])
            Kernels.Best.SumPairs(power, 0.5f, power[..(power.Length / 2)]);
        var means = power.ToArray();
        for (var block = 0; block < means.Length; block++)
            means[block] /= level;
        return means;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPeaks(ReadOnlySpan<float> power, float level, double rateHz, int voice, List<Seed> peaks)
    {
        for (var at = 1; at < power.Length && (at += Kernels.Best.FirstAbove(power[at..], 0.8f * SeedEnergy * level)) < power.Length - 1; at++)
        {
            if (power[at] > power[at - 1] && power[at] >= power[at + 1])
                peaks.Add(new(at / rateHz, voice, power[at] / level));
        }
    }
}
