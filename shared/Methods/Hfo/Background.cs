using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SozMap.Signal;

namespace SozMap.Methods.Hfo;

/// <summary>A peak of one voice's power: a place to look at closely.</summary>
internal sealed record Seed(double Seconds, int Voice, float Energy);

/// <summary>
/// A channel's background by frequency and time, from a bank of wavelets, and the peaks that stand above it.
/// Levels come from low quantiles, so that dense events hardly raise them. Times count from the first sample.
/// </summary>
internal sealed class Background
{
    /// <summary>An event that would just be accepted has about this much in its best voice.</summary>
    private const float SeedEnergy = 9.9f;

    /// <summary>A lull lowers that, but no further than to this share.</summary>
    private const float LeastSeedShare = 0.8f;

    /// <summary>A parabola's top is seldom higher over its middle sample than 1 over this.</summary>
    private const float SampledShare = 0.9f;

    /// <summary>The local level is held within these multiples of the segment's.</summary>
    private const float LowestLocal = 0.6f;

    private const float HighestLocal = 3;

    private const double Quantile = 0.35;
    private const int BlockReach = 10;
    private const int VoiceReach = 3;

    /// <summary>The whitening gain runs straight over at most so many bins.</summary>
    private static readonly float[] Ramp = [.. Enumerable.Range(0, 256).Select(bin => (float)bin)];

    private readonly Layout layout;
    private readonly float[]?[] blocks;
    private readonly float[]?[] octaves;

    public Background(ChannelSignal channel, Layout layout)
    {
        this.layout = layout;
        var voices = layout.Voices;
        Densities = new double[voices.Length];
        blocks = new float[]?[voices.Length];
        octaves = new float[]?[voices.Length];
        var peaks = new List<Seed>();
        for (var index = 0; index < voices.Length; index++)
        {
            var voice = voices[index];
            using var output = channel.Spectrum.ToPower(voice.FirstBin, voice.Gains, voice.Points);
            var power = output.Samples;

            // The power of Gaussian noise is exponential, so any quantile gives its mean.
            var level = (float)(
                Quantiles.Of(channel.Sample(power, output.RateHz, 1500), Quantile) / -Math.Log(1 - Quantile)
            );
            Densities[index] = level / voice.NoiseGain;
            if (!(level > 0) || index < layout.FirstSought - VoiceReach)
                continue;
            if (index >= layout.FirstSought && index <= layout.LastSought)
                AddPeaks(power, level, output.RateHz, index, peaks);
            blocks[index] = BlockMeans(power, voice.Points / layout.Blocks, level);
        }
        IsSilent = !Densities.All(density => density > 0);
        Seeds = IsSilent
            ? []
            : peaks.FindAll(peak =>
                peak.Energy > SeedEnergy * HighestLocal || peak.Energy > SeedEnergy * Local(peak.Seconds, peak.Voice)
            );
    }

    /// <summary>The one-sided spectral density at each voice, in the channel's unit squared per hertz.</summary>
    public double[] Densities { get; }

    /// <summary>There is no background to measure against.</summary>
    public bool IsSilent { get; }

    public List<Seed> Seeds { get; }

    /// <summary>
    /// The background in the octave around a voice and the seconds around a time, over the segment's. Blocks with
    /// events are left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Local(double seconds, int voice)
    {
        var octave = octaves[voice] ??= Octave(voice);
        var count = Math.Min(octave.Length, (2 * BlockReach) + 1);
        var levels = octave.AsSpan(
            Math.Clamp((int)(seconds / layout.BlockSeconds) - BlockReach, 0, octave.Length - count),
            count
        );
        var limit = 2.2f * Quantiles.Of(levels, 0.3);
        var sum = 0f;
        var quiet = 0;
        foreach (var level in levels)
        {
            if (level <= limit)
            {
                sum = sum + level;
                quiet = quiet + 1;
            }
        }
        return Math.Clamp(sum / quiet, LowestLocal, HighestLocal);
    }

    /// <summary>
    /// How far a voice's background stands above that of the frequencies half an octave to each side.
    /// </summary>
    public double Prominence(int voice) =>
        voice < VoiceReach || voice + VoiceReach >= Densities.Length
            ? 1
            : Densities[voice] / Math.Sqrt(Densities[voice - VoiceReach] * Densities[voice + VoiceReach]);

    /// <summary>
    /// The analytic signal with a flat background, scaled so that noise gives any waveform of unit energy a mean energy
    /// of 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Analytic Whiten(Spectrum spectrum)
    {
        using var buffer = Scratch.Rent(Math.Min(layout.Points, spectrum.BinAt(layout.TopHz) + 1));
        var gains = buffer.Span;
        var run = Math.Clamp((int)(layout.LowHz / 40 / spectrum.BinHz), 1, Ramp.Length);
        var before = 0f;
        for (var start = 0; start < gains.Length; start += run)
        {
            var hz = (start + run) * spectrum.BinHz;
            var after = (float)(layout.Passband(hz) / Math.Sqrt(2 * layout.RateHz * Density(hz)));
            var part = gains[start..Math.Min(start + run, gains.Length)];
            TensorPrimitives.Multiply(Ramp.AsSpan(0, part.Length), (after - before) / run, part);
            TensorPrimitives.Add(part, before, part);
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

        double Held(int voice) =>
            Math.Max(Densities[voice], Densities[Math.Max(0, voice - Layout.VoicesPerOctave)] / 1000);
    }

    /// <summary>The mean level of each block over the voices around one.</summary>
    private float[] Octave(int voice)
    {
        var levels = new float[blocks[layout.FirstSought]!.Length];
        var voices = 0;
        foreach (
            var means in blocks.AsSpan(Math.Max(0, voice - VoiceReach)..Math.Min(blocks.Length, voice + VoiceReach + 1))
        )
        {
            if (means is null)
                continue;
            voices++;

            // Voices of different rates may differ by a last block.
            var shared = Math.Min(levels.Length, means.Length);
            TensorPrimitives.Add(levels.AsSpan(0, shared), means.AsSpan(0, shared), levels);
            TensorPrimitives.Add(levels.AsSpan(shared), means[^1], levels.AsSpan(shared));
        }
        TensorPrimitives.Divide(levels, voices, levels);
        return levels;
    }

    /// <summary>Overwrites the power.</summary>
    private static float[] BlockMeans(Span<float> power, int samplesInBlock, float level)
    {
        for (; samplesInBlock > 1 && power.Length > 1; samplesInBlock /= 2, power = power[..(power.Length / 2)])
            Kernels.Best.SumPairs(power, 0.5f, power[..(power.Length / 2)]);
        var means = power.ToArray();
        TensorPrimitives.Divide(means, level, means);
        return means;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPeaks(ReadOnlySpan<float> power, float level, double rateHz, int voice, List<Seed> peaks)
    {
        var least = LeastSeedShare * SeedEnergy * level;
        for (
            var at = 1;
            at < power.Length && (at += Kernels.Best.FirstAbove(power[at..], SampledShare * least)) < power.Length - 1;
            at++
        )
        {
            if (
                power[at] > power[at - 1]
                && power[at] >= power[at + 1]
                && Parabola.Top(power[at - 1], power[at], power[at + 1]) is var (steps, height)
                && height > least
            )
                peaks.Add(new(((double)at + steps) / rateHz, voice, height / level));
        }
    }
}
