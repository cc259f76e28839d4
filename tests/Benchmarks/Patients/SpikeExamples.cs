using MathNet.Numerics.Distributions;
using SozMap.Methods.Spikes;
using SozMap.Signal;

namespace SozMap.Benchmarks.Patients;

/// <summary>The candidates of one trace.</summary>
/// <param name="Features">Of each candidate.</param>
/// <param name="IsSpike">Null where it is too close to a graft to say.</param>
/// <param name="Minutes">Of the trace.</param>
/// <param name="IsSpiking">Spikes were laid into the trace.</param>
internal sealed record LabelledTrace(float[][] Features, bool?[] IsSpike, double Minutes, bool IsSpiking);

/// <summary>Makes the traces that the network is fitted on, from healthy cortex with and without grafts.</summary>
internal sealed class SpikeExamples(IReadOnlyList<float[]> realWaves, Random random)
{
    private const int Variants = 2;
    private const double MatchSeconds = 0.08;

    /// <summary>
    /// Further from a graft's peak, a candidate is no spike, although the graft's flanks may have caused it.
    /// </summary>
    private const double DoubtSeconds = 0.2;

    public IEnumerable<LabelledTrace> Of(HealthyPatient patient)
    {
        var traces = patient.Minutes.SelectMany(minute => minute.Traces).ToList();

        // A segment may hold a change of stage.
        if (patient.HasNight)
            traces.AddRange(patient.Night(random).Traces.Select(trace => trace[..(120 * Clip.RateHz)]));
        traces.AddRange(Enumerable.Range(0, traces.Count / 10).Select(_ => Noise()).ToList());
        foreach (var trace in traces)
        {
            yield return Label(trace, [], isVaried: false);
            for (var i = 0; i < Variants; i++)
            {
                yield return Label(trace, [], isVaried: true);
                yield return Spiking(trace);
            }
            if (random.Next(5) == 0)
                yield return Popping(trace);
        }
    }

    /// <summary>
    /// A minute of noise that falls above a knee: white matter and other recorders have no rhythm to show.
    /// </summary>
    private float[] Noise()
    {
        var kneePole = Math.Exp(-Math.Tau * random.LogBetween(1, 12) / Clip.RateHz);
        var upperPole = Math.Exp(-Math.Tau * random.LogBetween(10, 200) / Clip.RateHz);
        var trace = new float[60 * Clip.RateHz];
        var first = 0.0;
        var second = 0.0;
        for (var i = 0; i < trace.Length; i++)
        {
            first = (kneePole * first) + Normal.Sample(random, 0, 10);
            second = (upperPole * second) + first;
            trace[i] = (float)second;
        }
        return trace;
    }

    private LabelledTrace Spiking(float[] healthy)
    {
        var trace = healthy.ToArray();
        var isContinuous = random.NextDouble() < 0.06;
        var starts = isContinuous ? ContinuousStarts(trace.Length) : ScatteredStarts(trace.Length);
        var swing = Clip.RobustSd(trace) * random.LogBetween(5, isContinuous ? 25 : 22);
        var nextWave = Family(isContinuous);
        foreach (var start in starts)
            Hybrid.Add(trace, start, nextWave(), swing * random.LogBetween(0.7, 1.4));
        return Label(trace, [.. starts.Select(start => start + (Clip.RateHz / 2))], isVaried: random.Next(2) == 0);
    }

    /// <summary>A channel's spikes are of one kind, and of one sign, which the features ignore.</summary>
    private Func<float[]> Family(bool isContinuous)
    {
        var speed = random.LogBetween(0.75, 1.6);
        var riseSeconds = random.LogBetween(0.004, 0.02);
        var gapSeconds = random.LogBetween(0.018, 0.08);
        var kind = random.NextDouble();
        var real = isContinuous ? 0.3 : 0.6;
        return kind < real ? () => SpikeShapes.Varied(realWaves[random.Next(realWaves.Count)], speed, random)
            : kind < (isContinuous ? 0.6 : 0.9)
                ? () => SpikeShapes.Drawn(riseSeconds * random.LogBetween(0.8, 1.25), random)
            : () => SpikeShapes.Polyspike(gapSeconds * random.LogBetween(0.8, 1.25), random);
    }

    /// <summary>From 1 to 40 a minute; on a fifth of the channels, in runs of up to four.</summary>
    private List<int> ScatteredStarts(int samples)
    {
        var seconds = samples / Clip.RateHz;
        var longestRun = random.Next(5) == 0 ? 4 : 1;
        var count = (int)Math.Ceiling(random.LogBetween(1, 40 / Math.Sqrt(longestRun)) * seconds / 60);
        var starts = new List<int>();
        foreach (var second in Hybrid.Draw(random, seconds - 5, count).Order())
        {
            var start = (second * Clip.RateHz) + random.Next(Clip.RateHz / 2);
            for (var left = random.Next(longestRun); left >= 0; left--)
            {
                if (starts.Count == 0 || start - starts[^1] > DoubtSeconds * Clip.RateHz)
                    starts.Add(start);
                start += (int)(random.LogBetween(0.21, 0.7) * Clip.RateHz);
            }
        }
        return starts;
    }

    /// <summary>From 1 to 3.5 a second, as in focal dysplasia.</summary>
    private List<int> ContinuousStarts(int samples)
    {
        var gap = random.LogBetween(0.28, 1) * Clip.RateHz;
        var starts = new List<int>();
        for (var start = 0; start + Clip.RateHz < samples; start += (int)(gap * random.Between(0.65, 1.4)))
            starts.Add(start);
        return starts;
    }

    private LabelledTrace Popping(float[] healthy)
    {
        var trace = healthy.ToArray();
        var level = Clip.RobustSd(trace);
        foreach (var start in ScatteredStarts(trace.Length))
            Hybrid.Add(trace, start, SpikeShapes.Pop(random), level * random.LogBetween(1.5, 12));
        return Label(trace, [], isVaried: false);
    }

    private float[] WithChangeOfGain(float[] trace)
    {
        var middle = random.Next(trace.Length);
        var samples = random.LogBetween(0.5, 5) * Clip.RateHz;
        var gain = random.LogBetween(0.25, 4);
        return [.. trace.Select((uv, i) => uv * (float)Math.Pow(gain, Math.Clamp((i - middle) / samples, 0, 1)))];
    }

    /// <summary>
    /// A varied trace runs a little faster or slower, and may meet another recorder's filters and noise.
    /// </summary>
    private LabelledTrace Label(float[] trace, int[] peaks, bool isVaried)
    {
        var rateHz = Clip.RateHz * (isVaried ? random.LogBetween(0.85, 1.2) : 1);
        if (isVaried && random.Next(4) == 0)
        {
            var noise = Clip.RobustSd(trace) * random.LogBetween(0.03, 0.4);
            trace = Array.ConvertAll(trace, uv => uv + (float)(noise * (random.NextDouble() - random.NextDouble())));
        }
        if (isVaried && random.Next(6) == 0)
            trace = WithChangeOfGain(trace);
        using var spectrum = Spectrum.Of(trace, rateHz);
        if (isVaried && random.Next(5) == 0)
            spectrum.Apply(Butterworth.LowPass(random.Between(35, 70), 2));
        if (isVaried && random.Next(5) == 0)
            spectrum.Apply(Butterworth.HighPass(random.Between(0.5, 2), 1));
        if (isVaried && random.Next(3) == 0)
            spectrum.Notch(random.Next(2) == 0 ? 50 : 60, 2);

        using var bands = new SpikeBands(spectrum, [new(0, StandardTrace.CountOf(spectrum))]);
        var settings = new SpikeSettings();
        var candidates = bands.Peaks(settings.Threshold, settings.MergeSamples());
        var measurer = new SpikeFeatures(bands);
        var features = new float[candidates.Count][];
        foreach (var (i, candidate) in candidates.Index())
            measurer.Measure(candidate, features[i] = new float[SpikeFeatures.Count]);

        var times = candidates.ConvertAll(SpikeBands.SecondsOf);
        var labels = new bool?[candidates.Count];
        Array.Fill(labels, false);
        foreach (var peak in peaks)
        {
            foreach (var (i, seconds) in times.Index())
            {
                var distance = Math.Abs(seconds - (peak / rateHz));
                if (distance <= MatchSeconds)
                    labels[i] = true;
                else if (distance <= DoubtSeconds && labels[i] == false)
                    labels[i] = null;
            }
        }
        return new(features, labels, bands.Minutes, peaks.Length > 0);
    }
}
