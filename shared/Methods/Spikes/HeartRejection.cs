using MathNet.Numerics;
using SozMap.Contracts.Events;
using SozMap.Contracts.Recordings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Methods.Spikes;

/// <summary>
/// Rejects spikes that keep the heart's time. Even spiking alone proves nothing, since it also marks focal dysplasia:
/// the beats must come from the ECG, or show on several electrodes at once.
/// </summary>
internal static class HeartRejection
{
    public const int FewestSpikes = 6;

    private const int FewestElectrodes = 3;

    /// <summary>Half a QRS complex, whose peak differs a little between leads.</summary>
    private const double ReachSeconds = 0.05;

    /// <summary>How often spikes at random times may fall on as many beats.</summary>
    private const double Chance = 1e-5;

    /// <summary>Shorter than any beat, and long enough to pass over most T waves.</summary>
    private const int EcgReachSamples = 3 * StandardTrace.RateHz / 10;

    private const double EcgHeight = 4;

    /// <summary>From the first ECG input that shows a heart, or else from the channels' even peaks. In order.</summary>
    public static double[] BeatSeconds(SegmentJob job, IReadOnlyList<double[]?> evenPeaks)
    {
        var inputs = job.Signal.Info.Channels;
        for (var input = 0; input < inputs.Count && job.Recording is not null; input++)
        {
            if (inputs[input].Type == ChannelType.Ecg && FromEcg(job, input) is [_, ..] beats)
                return beats;
        }
        return FromField(job, evenPeaks);
    }

    /// <summary>
    /// Turns a channel's spikes on beats into artefacts, if there are more of them than chance allows.
    /// </summary>
    public static void Apply(List<DetectedEvent> events, double[] beats)
    {
        if (beats.Length < FewestSpikes)
            return;
        var spikes = 0;
        var onBeats = new List<int>();
        var chanceSeconds = 0.0;
        for (var i = 0; i < events.Count; i++)
        {
            if (events[i].Type != EventType.Spike)
                continue;
            spikes++;
            chanceSeconds += events[i].DurationSeconds + ReachSeconds;
            if (HasAny(beats, events[i].OnsetSeconds - (ReachSeconds / 2), events[i].EndSeconds + (ReachSeconds / 2)))
                onBeats.Add(i);
        }
        if (onBeats.Count < FewestSpikes)
            return;
        var intervalSeconds = Quantiles.Median(beats.Skip(1).Zip(beats, (later, earlier) => later - earlier));
        var share = Math.Min(1, chanceSeconds / spikes / intervalSeconds);
        if (SpecialFunctions.BetaRegularized(onBeats.Count, spikes - onBeats.Count + 1, share) > Chance)
            return;
        foreach (var i in onBeats)
        {
            events[i] = events[i] with
            {
                Type = EventType.Artefact,
                Reason = ArtefactReason.Heartbeat,
                Confidence = float.NaN,
                Traits = EventTraits.None,
            };
        }
    }

    private static double[] FromEcg(SegmentJob job, int input)
    {
        using var block = CleanSegment.ReadInputs(job.Recording!, job.Signal.Time, [input]);
        var samples = new float[block.Count(input)];
        if (samples.Length < FewestSpikes * block.Info.Channels[input].RateHz / 2)
            return [];
        Inputs.Add(block, input, 0, 1, samples);
        using var spectrum = Spectrum.Of(samples, block.Info.Channels[input].RateHz);
        using var bands = new SpikeBands(spectrum, [new(0, StandardTrace.CountOf(spectrum))]);
        return Heartbeat.Find(bands, bands.Peaks(EcgHeight, EcgReachSamples), job.Signal.Time.StartSeconds);
    }

    private static double[] FromField(SegmentJob job, IReadOnlyList<double[]?> evenPeaks)
    {
        var channels = job.Signal.Plan.Channels;
        var electrodes = Enumerable
            .Range(0, channels.Count)
            .Where(channel => evenPeaks[channel] is [_, ..])
            .GroupBy(channel => channels[channel].Electrode ?? channels[channel].Name)
            .Select(own => own.SelectMany(channel => evenPeaks[channel]!).Order().ToArray())
            .ToList();
        var beats = new List<double>();
        foreach (var seconds in electrodes.SelectMany(own => own).Order())
        {
            var isNew = beats.Count == 0 || seconds - beats[^1] > 4 * ReachSeconds;
            if (isNew && electrodes.Count(own => HasAny(own, seconds, seconds + ReachSeconds)) >= FewestElectrodes)
                beats.Add(seconds);
        }
        return [.. beats];
    }

    private static bool HasAny(double[] sorted, double from, double to)
    {
        var at = Array.BinarySearch(sorted, from);
        return at >= 0 || (~at < sorted.Length && sorted[~at] <= to);
    }
}
