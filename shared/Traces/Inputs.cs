using System.Numerics.Tensors;
using SozMap.Contracts.Recordings;
using SozMap.Signal;

namespace SozMap.Traces;

/// <summary>Stored values as physical ones.</summary>
public static class Inputs
{
    /// <summary>Beyond this, a value is damage, and its square would overflow.</summary>
    private const float Largest = 1e12f;

    /// <summary>
    /// Adds an input's values, from a sample on and times a weight, to the target. A missing value repeats the one
    /// before it.
    /// </summary>
    public static void Add(SampleBlock block, int input, int first, double weight, Span<float> target)
    {
        var channel = block.Info.Channels[input];
        var gain = (float)(channel.Gain * weight);
        if (channel.Offset != 0)
            TensorPrimitives.Add(target, (float)(channel.Offset * weight), target);
        if (channel.Format == SampleFormat.Sixteen)
        {
            Kernels.Best.Accumulate(block.Shorts(input)[first..], gain, target);
            return;
        }
        var values = block.Floats(input).Slice(first, target.Length);
        var limit = Largest / (float)Math.Abs(channel.Gain);
        if (values.IsEmpty || Math.Abs(TensorPrimitives.MaxMagnitude(values)) < limit)
        {
            TensorPrimitives.MultiplyAdd(values, gain, target, target);
            return;
        }
        var held = 0f;
        for (var i = values.Length - 1; i >= 0; i--)
            held = Math.Abs(values[i]) < limit ? values[i] : held;
        for (var i = 0; i < values.Length; i++)
        {
            held = Math.Abs(values[i]) < limit ? values[i] : held;
            target[i] += held * gain;
        }
    }
}
