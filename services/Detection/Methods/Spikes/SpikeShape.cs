using System.Numerics.Tensors;
using SozMap.Signal;

namespace SozMap.Detection.Methods.Spikes;

/// <summary>What the wide-band trace shows around a peak of the spike band's envelope.</summary>
internal sealed class SpikeShape
{
    private const double ReachSeconds = 0.06;

    /// <summary>A step is twice the envelope that it causes; the steepest spike rises by about its envelope in a sample at 200 Hz.</summary>
    private const float JumpShare = 1.2f;

    /// <summary>A spike rises before and after its steepest part by more than this share of it.</summary>
    private const float RampShare = 0.25f;

    /// <summary>A spike travels up and down once, which is four or five times its envelope.</summary>
    private const float MuscleTravel = 16;

    public SpikeShape(Waveform trace, double peakSeconds, float envelope)
    {
        var (centre, reach) = ((int)(peakSeconds * trace.RateHz), (int)(ReachSeconds * trace.RateHz));
        var near = trace.Samples[Math.Max(0, centre - reach)..Math.Min(trace.Samples.Length, centre + reach + 1)];
        Amplitude = TensorPrimitives.Max(near) - TensorPrimitives.Min(near);

        // A recorder's filter spreads a step over two samples.
        var span = trace.RateHz >= 450 ? 2 : 1;
        float jump = 0, ramp = 0, travel = 0;
        for (var i = span; i + (2 * span) < near.Length; i++)
        {
            var step = near[i + span] - near[i];
            travel += Math.Abs(step) / span;
            if (Math.Abs(step) <= jump)
                continue;
            jump = Math.Abs(step);
            ramp = Math.Max(0, Math.Sign(step) * (near[i] - near[i - span])) + Math.Max(0, Math.Sign(step) * (near[i + (2 * span)] - near[i + span]));
        }
        IsPop = jump > JumpShare * envelope && ramp < RampShare * jump && travel < 6 * jump;
        IsMuscle = !IsPop && travel > MuscleTravel * envelope;
    }

    /// <summary>From peak to trough.</summary>
    public float Amplitude { get; }

    /// <summary>It jumps, where a spike would ramp.</summary>
    public bool IsPop { get; }

    /// <summary>Fast activity far outweighs the slow deflection.</summary>
    public bool IsMuscle { get; }
}
