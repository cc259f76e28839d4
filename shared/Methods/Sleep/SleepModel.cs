using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;

namespace SozMap.Methods.Sleep;

/// <summary>Two logistic regressions that give one channel's odds of each stage. A row holds a stage's weights, then its bias.</summary>
/// <param name="Source">The data that they were fitted on, and its terms.</param>
/// <param name="Alone">On the shape of the channel's spectrum and its burstiness.</param>
/// <param name="Relative">On the same, and on how every feature differs from the channel's own usual value.</param>
internal sealed record SleepModel(string Source, float[][] Alone, float[][] Relative)
{
    public static IReadOnlyList<string> Stages { get; } =
    [SleepStages.Wake, SleepStages.N2, SleepStages.N3, SleepStages.Rem];

    public static SleepModel Fitted => field ??= Load();

    /// <summary>What a regression is given: without a reference, that of <see cref="Alone"/>.</summary>
    public static float[] Inputs(float[] features, float[]? reference)
    {
        var inputs = new float[reference is null ? features.Length : 2 * features.Length];
        features.CopyTo(inputs, 0);

        // The level itself depends on the contact and the amplifier.
        var levels = inputs.AsSpan(0, BandPowers.LowBands);
        TensorPrimitives.Subtract(levels, TensorPrimitives.Sum(levels) / levels.Length, levels);
        if (reference is not null)
            TensorPrimitives.Subtract(features, reference, inputs.AsSpan(features.Length));
        return inputs;
    }

    /// <summary>The probability of each of <see cref="Stages"/>.</summary>
    public static float[] Probabilities(float[][] weights, float[] inputs)
    {
        var odds = new float[weights.Length];
        for (var stage = 0; stage < odds.Length; stage++)
            odds[stage] = TensorPrimitives.Dot(weights[stage].AsSpan(0, inputs.Length), inputs) + weights[stage][^1];
        TensorPrimitives.Subtract(odds, TensorPrimitives.Max(odds), odds);
        TensorPrimitives.SoftMax(odds, odds);
        return odds;
    }

    private static SleepModel Load()
    {
        using var resource = typeof(SleepModel).Assembly.GetManifestResourceStream("sleep-model.json")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return Json.Parse<SleepModel>(bytes);
    }
}
