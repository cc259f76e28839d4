using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>
/// Plain thresholds that a user can add to the network's verdict. At their defaults they admit every spike.
/// </summary>
internal sealed class SpikeConditions(ChannelSignal channel, SpikeBands bands, Waveform trace, SpikeSettings settings)
{
    /// <summary>A channel's tallest spikes show what its lower ones look like.</summary>
    private const int Exemplars = 3;

    private const int SurroundSamples = 3 * StandardTrace.RateHz / 10;

    private readonly List<SpikeShape> tallest = [];

    private readonly double leastAmplitude =
        settings.AmplitudeRatio > 0
            ? settings.AmplitudeRatio
                * SpikeShape.UsualAmplitude(trace, channel.Statistics(trace.RateHz, trace.Samples.Length))
            : 0;

    /// <summary>Ask for the highest peaks first.</summary>
    public bool Admit(int peak, SpikeShape shape)
    {
        var height = bands.Height(peak);
        if (shape.Amplitude < leastAmplitude || (settings.Contrast > 0 && height < settings.Contrast * Around(peak)))
            return false;
        if (height < settings.Threshold && !IsLikeTheTallest(shape))
            return false;
        if (tallest.Count < Exemplars)
            tallest.Add(shape);
        return true;
    }

    private bool IsLikeTheTallest(SpikeShape shape) =>
        tallest.Count == Exemplars && tallest.Exists(exemplar => exemplar.Likeness(shape) >= settings.Likeness);

    private float Around(int peak) =>
        MathF.Sqrt(Quantiles.Of(bands.Salience.Slice(peak - SurroundSamples, (2 * SurroundSamples) + 1), 0.4));
}
