using System.Numerics.Tensors;
using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>What the wide-band trace shows around a candidate spike.</summary>
internal sealed class SpikeShape
{
    private const double ReachSeconds = 0.06;

    /// <summary>
    /// A step is twice the envelope that it causes; the steepest spikes rise by little more than their envelope in 2
    /// ms.
    /// </summary>
    private const float JumpShare = 1.5f;

    /// <summary>A spike rises before and after its steepest part by more than this share of it.</summary>
    private const float RampShare = 0.25f;

    /// <summary>
    /// A spike travels up and down once, which is four or five times its envelope. A ripple on it adds more, but only
    /// briefly.
    /// </summary>
    private const float MuscleTravel = 12;

    private readonly float[] near;

    /// <param name="trace">The wide-band trace.</param>
    /// <param name="peakSeconds">From its first sample.</param>
    /// <param name="envelope">The candidate's height at 9-70 Hz.</param>
    public SpikeShape(Waveform trace, double peakSeconds, float envelope)
    {
        near = Around(trace, peakSeconds).ToArray();
        Amplitude = Swing(near);

        // A recorder's filter spreads a step over two samples.
        var span = trace.RateHz >= 450 ? 2 : 1;
        float jump = 0,
            ramp = 0,
            travel = Travel(near, span);
        for (var i = span; i + (2 * span) < near.Length; i++)
        {
            var step = near[i + span] - near[i];
            if (Math.Abs(step) <= jump)
                continue;
            jump = Math.Abs(step);
            ramp =
                Math.Max(0, Math.Sign(step) * (near[i] - near[i - span]))
                + Math.Max(0, Math.Sign(step) * (near[i + (2 * span)] - near[i + span]));
        }
        IsPop = jump > JumpShare * envelope && ramp < RampShare * jump && travel < 6 * jump;
        IsMuscle =
            !IsPop
            && travel > MuscleTravel * envelope
            && Travel(Around(trace, peakSeconds - (1.5 * ReachSeconds)), span)
                + Travel(Around(trace, peakSeconds + (1.5 * ReachSeconds)), span)
                > 1.2 * travel;
    }

    /// <summary>From peak to trough.</summary>
    public float Amplitude { get; }

    /// <summary>It jumps, where a spike would ramp.</summary>
    public bool IsPop { get; }

    /// <summary>Fast activity far outweighs the slow deflection.</summary>
    public bool IsMuscle { get; }

    /// <summary>The <see cref="Amplitude"/> that the trace has at most times.</summary>
    public static float UsualAmplitude(Waveform trace, IReadOnlyList<Run> live)
    {
        const int Places = 64;
        var step = Math.Max(1, live.Sum(run => run.Length) / Places);
        var swings = new List<float>();
        foreach (var run in live)
        {
            for (var at = run.Start; at < run.End; at += step)
                swings.Add(Swing(Around(trace, at / trace.RateHz)));
        }
        return Quantiles.Select([.. swings], 0.35);
    }

    /// <summary>The correlation of two traces, at the best of small shifts.</summary>
    public double Likeness(SpikeShape other)
    {
        var length = Math.Min(near.Length, other.near.Length);
        var slack = length / 12;
        var best = 0.0;
        var own = near.AsSpan(slack, length - (2 * slack));
        var moments = Kernels.Best.Measure(own, own[0]);
        var centred = new float[own.Length];
        TensorPrimitives.Subtract(own, own[0] + (float)moments.Mean, centred);
        for (var shift = 0; shift <= 2 * slack; shift += Math.Max(1, slack / 5))
        {
            var part = other.near.AsSpan(shift, own.Length);
            best = Math.Max(
                best,
                TensorPrimitives.Dot(centred, part) / (own.Length * moments.Sd * Kernels.Best.Measure(part, part[0]).Sd)
            );
        }
        return best;
    }

    private static ReadOnlySpan<float> Around(Waveform trace, double seconds)
    {
        var centre = (int)Math.Clamp(seconds * trace.RateHz, 0, trace.Samples.Length - 1);
        var reach = (int)(ReachSeconds * trace.RateHz);
        return trace.Samples[Math.Max(0, centre - reach)..Math.Min(trace.Samples.Length, centre + reach + 1)];
    }

    private static float Swing(ReadOnlySpan<float> values) =>
        TensorPrimitives.Max(values) - TensorPrimitives.Min(values);

    private static float Travel(ReadOnlySpan<float> values, int span)
    {
        var travel = 0f;
        for (var i = span; i < values.Length; i++)
            travel += Math.Abs(values[i] - values[i - span]);
        return travel / span;
    }
}
