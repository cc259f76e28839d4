using System.Numerics.Tensors;

namespace SozMap.Benchmarks.Patients;

/// <summary>A spike or a seizure that was laid into one channel.</summary>
internal sealed record Graft(string Channel, double OnsetSeconds, double DurationSeconds);

/// <summary>Real spikes or seizures laid into real healthy cortex, so that the truth is known.</summary>
/// <param name="Clip">The recording.</param>
/// <param name="Focus">The channels that spike, or on which the seizure starts.</param>
/// <param name="Grafts">What was laid in. A seizure's first graft has its onset.</param>
internal sealed record Hybrid(Clip Clip, IReadOnlyList<string> Focus, IReadOnlyList<Graft> Grafts)
{
    private const int SpikingChannels = 3;
    private const double SpikeSeconds = 0.12;
    private const int SpreadDelaySeconds = 6;
    private const double SpreadGain = 1.5;

    /// <summary>Spikes on three channels, swinging between so many times the channel's SD.</summary>
    /// <param name="healthy">It is left unchanged.</param>
    /// <param name="waves">A second each, with a swing of 1 and the peak in the middle.</param>
    /// <param name="perMinute">On each of the channels, up to 28.</param>
    /// <param name="leastSwing">In SD of the channel.</param>
    /// <param name="mostSwing">In SD of the channel.</param>
    /// <param name="random">Chooses channels, times, waves and heights.</param>
    public static Hybrid WithSpikes(
        Clip healthy,
        IReadOnlyList<float[]> waves,
        int perMinute,
        double leastSwing,
        double mostSwing,
        Random random
    )
    {
        var clip = healthy.Copy();
        var seconds = clip.Samples / Clip.RateHz;
        var rows = Draw(random, clip.Names.Count, SpikingChannels);
        var grafts = new List<Graft>();
        foreach (var row in rows)
        {
            var level = Clip.RobustSd(clip.Traces[row]) * (random.Next(2) == 0 ? 1 : -1);
            foreach (var slot in Draw(random, (seconds / 2) - 2, seconds * perMinute / 60))
            {
                var start = (2 * (slot + 1) * Clip.RateHz) + random.Next(Clip.RateHz / 2);
                var swing = double.Lerp(leastSwing, mostSwing, random.NextDouble());
                Add(clip.Traces[row], start, waves[random.Next(waves.Count)], level * swing);
                var peakSeconds = ((double)start / Clip.RateHz) + 0.5;
                grafts.Add(new(clip.Names[row], peakSeconds - (SpikeSeconds / 2), SpikeSeconds));
            }
        }
        return new(clip, [.. rows.Select(row => clip.Names[row])], grafts);
    }

    /// <summary>
    /// A real ictal clip on two channels at 3 to 6 times their SD; six seconds later, louder, on two more.
    /// </summary>
    public static Hybrid WithSeizure(Clip healthy, IReadOnlyList<float[]> ictalClips, int onsetSeconds, Random random)
    {
        var clip = healthy.Copy();
        var rows = Draw(random, clip.Names.Count, 4);
        var grafts = new List<Graft>();
        foreach (var (place, row) in rows.Index())
        {
            var isSpread = place >= 2;
            var delaySeconds = isSpread ? SpreadDelaySeconds : 0;
            var ictal = ictalClips[random.Next(ictalClips.Count)][(delaySeconds * Clip.RateHz)..];
            var start = (onsetSeconds + delaySeconds) * Clip.RateHz;
            var level = Clip.RobustSd(clip.Traces[row].AsSpan(start, ictal.Length));
            var gain = (isSpread ? SpreadGain : 1) * double.Lerp(3, 6, random.NextDouble()) * level;
            gain /= TensorPrimitives.StdDev<float>(ictal);
            Taper(ictal);
            Add(clip.Traces[row], start, ictal, gain);
            grafts.Add(new(clip.Names[row], onsetSeconds + delaySeconds, (double)ictal.Length / Clip.RateHz));
        }
        return new(clip, [.. rows[..2].Select(row => clip.Names[row])], grafts);
    }

    public static void Add(float[] trace, int start, ReadOnlySpan<float> wave, double gain)
    {
        var during = trace.AsSpan(start, wave.Length);
        TensorPrimitives.MultiplyAdd(wave, (float)gain, during, during);
    }

    /// <summary>So many different numbers below a bound.</summary>
    public static int[] Draw(Random random, int bound, int count)
    {
        var all = Enumerable.Range(0, bound).ToArray();
        random.Shuffle(all);
        return all[..count];
    }

    /// <summary>A raised cosine over the first and the last second.</summary>
    private static void Taper(float[] wave)
    {
        for (var i = 0; i < Clip.RateHz; i++)
        {
            var gain = (1 - MathF.Cos(MathF.PI * i / Clip.RateHz)) / 2;
            wave[i] *= gain;
            wave[^(i + 1)] *= gain;
        }
    }
}
