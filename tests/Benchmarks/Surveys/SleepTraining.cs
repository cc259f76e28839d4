using System.Numerics.Tensors;
using SozMap.Contracts.Analyses;
using SozMap.Methods.Sleep;

namespace SozMap.Benchmarks.Surveys;

/// <summary>A night's epochs, with their true stages.</summary>
internal sealed record Lesson(string Patient, List<SleepEpoch> Epochs, string[] Stages);

/// <summary>Fits the two regressions of the sleep model, each on single channels.</summary>
internal static class SleepTraining
{
    public const string Source =
        "Fitted on the MNI Open iEEG Atlas (Frauscher et al. 2018, Brain 141:1130; von Ellenrieder et al. 2020, "
        + "Ann Neurol 87:289), whose authors scored the sleep. The data are for research use, reported as CC BY-NC 4.0.";

    /// <summary>So that a large implant does not outweigh the other patients.</summary>
    private const int MostChannels = 16;

    private const int Steps = 200;
    private const float Rate = 0.5f;
    private const float Momentum = 0.9f;
    private const float Ridge = 0.01f;

    public static SleepModel Fit(IEnumerable<Lesson> lessons)
    {
        var alone = new List<(float[] Inputs, int Stage)>();
        var relative = new List<(float[] Inputs, int Stage)>();
        foreach (var (_, epochs, stages) in lessons)
        {
            var usual = new UsualFeatures();
            foreach (var (epoch, stage) in epochs.Zip(stages))
                usual.Add(epoch, SleepStages.IsMeant(stage, SleepStages.Nrem));
            var references = usual.Halfway();
            foreach (var (epoch, stage) in epochs.Zip(stages))
            {
                var label = SleepModel.Stages.ToList().IndexOf(stage);
                foreach (var (name, features) in epoch.Channels.Take(MostChannels))
                {
                    alone.Add((SleepModel.Inputs(features, null), label));
                    if (references.TryGetValue(name, out var reference))
                        relative.Add((SleepModel.Inputs(features, reference), label));
                }
            }
        }
        return new(Source, Regress(alone), Regress(relative));
    }

    /// <summary>Multinomial logistic regression by gradient descent on standardised inputs, returned for the raw ones.</summary>
    private static float[][] Regress(List<(float[] Inputs, int Stage)> examples)
    {
        var count = examples[0].Inputs.Length;
        float[][] columns =
        [
            .. Enumerable.Range(0, count).Select(i => examples.Select(one => one.Inputs[i]).ToArray()),
        ];
        var means = Array.ConvertAll(columns, column => TensorPrimitives.Average<float>(column));
        var sds = Array.ConvertAll(columns, column => TensorPrimitives.StdDev<float>(column));
        var standard = examples.ConvertAll(one =>
            one.Inputs.Select((value, i) => (value - means[i]) / sds[i]).ToArray()
        );

        var weights = Zeros();
        var velocity = Zeros();
        for (var step = 0; step < Steps; step++)
        {
            var gradient = Zeros();
            foreach (var (inputs, example) in standard.Zip(examples))
            {
                var errors = SleepModel.Probabilities(weights, inputs);
                errors[example.Stage]--;
                foreach (var (row, error) in gradient.Zip(errors))
                {
                    TensorPrimitives.MultiplyAdd(inputs, error, row.AsSpan(0, count), row.AsSpan(0, count));
                    row[^1] += error;
                }
            }
            for (var stage = 0; stage < weights.Length; stage++)
            {
                for (var i = 0; i <= count; i++)
                {
                    var slope = (gradient[stage][i] / examples.Count) + (Ridge * weights[stage][i]);
                    velocity[stage][i] = (Momentum * velocity[stage][i]) - (Rate * slope);
                    weights[stage][i] += velocity[stage][i];
                }
            }
        }
        return Array.ConvertAll(weights, Unstandardise);

        float[][] Zeros() => [.. SleepModel.Stages.Select(_ => new float[count + 1])];

        float[] Unstandardise(float[] row)
        {
            float[] raw = [.. row[..count].Select((weight, i) => weight / sds[i])];
            return [.. raw.Append(row[^1] - TensorPrimitives.Dot(raw, means)).Select(weight => MathF.Round(weight, 4))];
        }
    }
}
