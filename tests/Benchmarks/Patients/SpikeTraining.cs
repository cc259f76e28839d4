using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using SozMap.Methods.Spikes;

namespace SozMap.Benchmarks.Patients;

/// <summary>
/// Fits the coefficients of <see cref="SpikeNetwork"/>: the network by AdamW, then the regression by Newton's method.
/// </summary>
internal static class SpikeTraining
{
    private const int Epochs = 10;
    private const int Batch = 256;
    private const float LearningRate = 0.006f;
    private const float WeightDecay = 0.1f;

    /// <summary>Confidences hold for a patient in whom this share of the channels spikes.</summary>
    private const double SpikingShare = 0.1;

    /// <summary>The regression's log odds run this much too high on patients that the network has not seen.</summary>
    private const double Optimism = 0.85;

    private static int Inputs => SpikeFeatures.Count;

    public static float[] Fit(IEnumerable<HealthyPatient> patients, IReadOnlyList<float[]> realWaves)
    {
        var random = new Random(1);
        var traces = patients.SelectMany(new SpikeExamples(realWaves, random).Of).ToList();
        var examples = traces
            .SelectMany(trace => trace.Features.Zip(trace.IsSpike))
            .Where(pair => pair.Second is not null)
            .Select(pair => new Example(pair.First, pair.Second.Value))
            .ToArray();
        var scaling = Scaling(examples);
        var standard = Array.ConvertAll(examples, example => Standardised(example, scaling));
        float[] network = [.. scaling, .. Descend(standard, random)];
        var context = Regress(traces, new([.. network, .. new float[SpikeNetwork.ContextCount]]));

        // Five digits keep the file small, and the benchmark measures what is shipped.
        return [.. network.Concat(context).Select(value => float.Parse($"{value:G5}", null))];
    }

    /// <summary>The features' means, then their inverse SDs.</summary>
    private static float[] Scaling(Example[] examples)
    {
        var sums = new double[Inputs];
        var squares = new double[Inputs];
        foreach (var example in examples)
        {
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += example.Features[i];
                squares[i] += example.Features[i] * example.Features[i];
            }
        }
        var means = Array.ConvertAll(sums, sum => sum / examples.Length);
        var scales = means.Zip(squares, (mean, square) => 1 / Math.Sqrt((square / examples.Length) - (mean * mean)));
        return [.. means.Concat(scales).Select(value => (float)value)];
    }

    private static Example Standardised(Example example, float[] scaling)
    {
        var inputs = new float[Inputs + 1];
        for (var i = 0; i < example.Features.Length; i++)
        {
            var standard = (example.Features[i] - scaling[i]) * scaling[example.Features.Length + i];
            inputs[i] = Math.Clamp(standard, -SpikeNetwork.Reach, SpikeNetwork.Reach);
        }
        inputs[^1] = 1;
        return example with { Features = inputs };
    }

    /// <summary>Minimises the cross-entropy, at a learning rate that falls to 0.</summary>
    private static float[] Descend(Example[] examples, Random random)
    {
        var hiddenWeights = SpikeNetwork.Hidden * (Inputs + 1);
        var weights = new float[hiddenWeights + SpikeNetwork.Hidden + 1];
        for (var i = 0; i < weights.Length; i++)
            weights[i] = (float)random.Between(-1, 1) * (i < hiddenWeights ? 0.1f : 0.3f);
        var gradient = new float[weights.Length];
        var momentum = new float[weights.Length];
        var variance = new float[weights.Length];
        var batches = examples.Length / Batch;
        for (var step = 0; step < Epochs * batches; step++)
        {
            if (step % batches == 0)
                random.Shuffle(examples);
            Array.Clear(gradient);
            foreach (var example in examples.AsSpan(step % batches * Batch, Batch))
                AddGradient(example, weights, gradient);
            var rate = LearningRate * (1 - ((float)step / (Epochs * batches)));
            var settled = 1 - MathF.Pow(0.99f, step + 1);
            for (var i = 0; i < weights.Length; i++)
            {
                momentum[i] += 0.1f * (gradient[i] - momentum[i]);
                variance[i] += 0.01f * ((gradient[i] * gradient[i]) + 1e-12f - variance[i]);
                weights[i] -= rate * ((momentum[i] / MathF.Sqrt(variance[i] / settled)) + (WeightDecay * weights[i]));
            }
        }
        return weights;
    }

    private static void AddGradient(Example example, float[] weights, float[] gradient)
    {
        var width = example.Features.Length;
        var outputAt = SpikeNetwork.Hidden * width;
        Span<float> units = stackalloc float[SpikeNetwork.Hidden + 1];
        for (var unit = 0; unit < SpikeNetwork.Hidden; unit++)
            units[unit] = Math.Max(0, TensorPrimitives.Dot(example.Features, weights.AsSpan(unit * width, width)));
        units[^1] = 1;
        var chance = SpikeNetwork.Logistic(TensorPrimitives.Dot(units, weights.AsSpan(outputAt)));
        var error = chance - (example.IsSpike ? 1 : 0);
        if (Math.Abs(error) < 1e-4)
            return;
        TensorPrimitives.MultiplyAdd(units, error, gradient.AsSpan(outputAt), gradient.AsSpan(outputAt));
        for (var unit = 0; unit < SpikeNetwork.Hidden; unit++)
        {
            var own = gradient.AsSpan(unit * width, width);
            if (units[unit] > 0)
                TensorPrimitives.MultiplyAdd(example.Features, error * weights[outputAt + unit], own, own);
        }
    }

    private static float[] Regress(List<LabelledTrace> traces, SpikeNetwork network)
    {
        const int Size = SpikeNetwork.ContextCount;
        var spiking = traces.Count(trace => trace.IsSpiking);
        var spikingWeight = SpikingShare / (1 - SpikingShare) * (traces.Count - spiking) / spiking;
        var contexts = traces.ConvertAll(trace =>
            SpikeNetwork.Context([.. trace.Features.Select(features => network.LogOdds(features))], trace.Minutes)
        );
        var weights = Vector<double>.Build.Dense(Size);
        for (var round = 0; round < 15; round++)
        {
            var slope = new double[Size];
            var curvature = new double[Size, Size];
            foreach (var (trace, context) in traces.Zip(contexts))
            {
                for (var peak = 0; peak < trace.IsSpike.Length; peak++)
                {
                    if (trace.IsSpike[peak] is not { } isSpike)
                        continue;
                    var inputs = context.AsSpan(peak * Size, Size);
                    var logOdds = 0.0;
                    for (var i = 0; i < Size; i++)
                        logOdds += weights[i] * inputs[i];
                    var chance = 1 / (1 + Math.Exp(-logOdds));
                    var weight = trace.IsSpiking ? spikingWeight : 1;
                    for (var i = 0; i < Size; i++)
                    {
                        slope[i] += weight * (chance - (isSpike ? 1 : 0)) * inputs[i];
                        for (var j = 0; j < Size; j++)
                            curvature[i, j] += weight * chance * (1 - chance) * inputs[i] * inputs[j];
                    }
                }
            }
            weights -= Matrix<double>.Build.DenseOfArray(curvature).Solve(Vector<double>.Build.Dense(slope));
        }
        weights[Size - 1] -= Optimism;
        return [.. weights.Select(weight => (float)weight)];
    }

    private sealed record Example(float[] Features, bool IsSpike);
}
