using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Signal;

namespace SozMap.Methods.Hfo;

/// <summary>
/// An oscillation without pause (Kondylis 2014) is its channel's background, and whitening would hide it. It shows as a
/// hump in the spectrum, and is reported as one flagged event a second.
/// </summary>
internal sealed record Hum(int Voice, List<DetectedEvent> Events)
{
    /// <summary>A tone's envelope is steady, and the brain's is not: its SD is about half its mean.</summary>
    private const double LeastVariation = 0.3;

    public static Hum? Find(
        ChannelSignal channel,
        Layout layout,
        Background background,
        IReadOnlyList<Band> bands,
        double ratio
    )
    {
        var index = Enumerable
            .Range(layout.FirstSought, layout.LastSought - layout.FirstSought + 1)
            .MaxBy(background.Prominence);
        if (background.Prominence(index) < ratio)
            return null;

        // The voice's own points do for its power, but its phase needs one for every bin.
        var voice = layout.Voices[index];
        using var analytic = channel.Spectrum.ToAnalytic(
            voice.FirstBin,
            voice.Gains,
            Fft.LengthFor(voice.Gains.Length)
        );
        using var envelope = analytic.Envelope();
        var moments = channel.Measure(envelope.Samples, analytic.RateHz);
        var hz = analytic.FrequencyHz(0, analytic.Count);
        if (
            moments.Sd < LeastVariation * moments.Mean
            || bands.Where(band => band.Contains(hz)).ToList() is not [var own, ..]
            || channel.Plan.Notches.Any(notch => Math.Abs(notch.FrequencyHz - hz) < 0.04 * hz)
        )
        {
            return null;
        }

        var events = new List<DetectedEvent>();
        for (var second = Math.Ceiling(channel.StartSeconds); At(second + 1) <= analytic.Count; second++)
        {
            var frequencyHz = (float)analytic.FrequencyHz(At(second), At(second + 1));
            events.Add(
                new()
                {
                    OnsetSeconds = second,
                    DurationSeconds = 1,
                    Channel = channel.Index,
                    Type = Bands.TypeOf(own, hz),
                    Amplitude = TensorPrimitives.Max(envelope.Samples[At(second)..At(second + 1)]),
                    FrequencyHz = frequencyHz,
                    Cycles = frequencyHz,
                    SalienceDb = (float)(10 * Math.Log10(background.Prominence(index))),
                    Traits = EventTraits.Continuous,
                }
            );
        }
        return new(index, events);

        int At(double seconds) => (int)((seconds - channel.StartSeconds) * analytic.RateHz);
    }
}
