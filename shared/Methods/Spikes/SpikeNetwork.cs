using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace SozMap.Methods.Spikes;

/// <summary>
/// The fitted model. One hidden layer turns a peak's features into log odds, and a logistic regression then weighs
/// those with the rate of the channel's other likely spikes, since spikes keep to few channels.
/// </summary>
/// <param name="coefficients">
/// In order: the features' means and their inverse SDs; each hidden unit's weights and bias; the output's weights and
/// bias; and the regression's weights.
/// </param>
internal sealed class SpikeNetwork(float[] coefficients)
{
    public const int Hidden = 32;

    /// <summary>The regression's inputs: the peak's own log odds, the other peaks' rate and a constant.</summary>
    public const int ContextCount = 3;

    /// <summary>In SD. Beyond what it was fitted on, the network would extrapolate.</summary>
    public const float Reach = 4;

    /// <summary>From here a peak needs no company to be believed. Healthy cortex hardly ever makes one.</summary>
    public const float UnmistakableLogOdds = 4.5f;

    private const double LeastRatePerMinute = 0.5;

    public static int CoefficientCount => OutputAt + Hidden + 1 + ContextCount;

    /// <summary>The coefficients that ship with SozMap.</summary>
    public static SpikeNetwork Fitted => field ??= Load();

    private static int Inputs => SpikeFeatures.Count;

    private static int OutputAt => (2 * Inputs) + (Hidden * (Inputs + 1));

    public static float Logistic(float logOdds) => 1 / (1 + MathF.Exp(-logOdds));

    /// <summary>The regression's inputs for each of a channel's peaks, one after another.</summary>
    public static float[] Context(ReadOnlySpan<float> logOdds, double minutes)
    {
        var likely = 0.0;
        foreach (var own in logOdds)
            likely += Logistic(own);
        var inputs = new float[logOdds.Length * ContextCount];
        for (var i = 0; i < logOdds.Length; i++)
        {
            inputs[i * ContextCount] = logOdds[i];
            inputs[(i * ContextCount) + 1] = LogRate(likely - Logistic(logOdds[i]));
            inputs[(i * ContextCount) + 2] = 1;
        }
        return inputs;

        float LogRate(double count) => (float)Math.Log(LeastRatePerMinute + (count / minutes));
    }

    /// <summary>Of one peak on its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float LogOdds(ReadOnlySpan<float> features)
    {
        ReadOnlySpan<float> all = coefficients;
        Span<float> inputs = stackalloc float[Inputs + 1];
        for (var i = 0; i < features.Length; i++)
            inputs[i] = float.ClampNative((features[i] - all[i]) * all[features.Length + i], -Reach, Reach);
        inputs[^1] = 1;
        var output = all.Slice(OutputAt, Hidden + 1);
        var sum = output[Hidden];
        for (var unit = 0; unit < Hidden; unit++)
        {
            var weights = all.Slice((2 * features.Length) + (unit * inputs.Length), inputs.Length);
            sum += output[unit] * Math.Max(0, TensorPrimitives.Dot(weights, inputs));
        }
        return sum;
    }

    /// <summary>The chance that each of a channel's peaks is a spike, from their <see cref="LogOdds"/>.</summary>
    public float[] Confidences(ReadOnlySpan<float> logOdds, double minutes)
    {
        var context = Context(logOdds, minutes);
        var weights = coefficients.AsSpan(^ContextCount);
        var confidences = new float[logOdds.Length];
        for (var i = 0; i < confidences.Length; i++)
            confidences[i] = Logistic(TensorPrimitives.Dot(weights, context.AsSpan(i * ContextCount, ContextCount)));
        return confidences;
    }

    private static SpikeNetwork Load()
    {
        using var stream = typeof(SpikeNetwork).Assembly.GetManifestResourceStream("spike-network.json")!;
        using var json = JsonDocument.Parse(stream);
        var values = new float[CoefficientCount];
        var next = 0;
        foreach (var value in json.RootElement.GetProperty("coefficients").EnumerateArray())
            values[next++] = value.GetSingle();
        return new(values);
    }
}
