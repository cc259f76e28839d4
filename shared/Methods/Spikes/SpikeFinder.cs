using SozMap.Contracts.Events;
using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>
/// Interictal spikes are the peaks of a whitened channel that a fitted network tells from healthy rhythms. The
/// wide-band trace, which the network does not see, then tells pops and muscle from them.
/// </summary>
internal static class SpikeFinder
{
    /// <summary>Fast enough to tell a step from the steepest spike.</summary>
    private const double TraceRateHz = 900;

    /// <summary>
    /// At lower rates a pop and a sharp spike differ by one sample, and the network is the better judge.
    /// </summary>
    private const double PopRateHz = 450;

    /// <summary>A peak this high is reported as a pop or muscle even when it looks nothing like a spike.</summary>
    private const float ArtefactHeight = 5;

    public static ChannelSpikes Find(ChannelSignal channel, SpikeSettings settings)
    {
        if (Bands.Fit(settings.Band, channel.RateHz) is null)
            return new([], []);
        var live = channel.Statistics(StandardTrace.RateHz, StandardTrace.CountOf(channel.Spectrum));
        using var bands = new SpikeBands(channel.Spectrum, live);
        var peaks = bands.Peaks(Math.Min(settings.Threshold, settings.LikeThreshold), settings.MergeSamples());
        if (peaks.Count == 0)
            return new([], []);
        var candidates = Judge(bands, peaks, settings);
        candidates.RemoveAll(one => one.Confidence < settings.LeastConfidence && one.Height < ArtefactHeight);
        var beats = settings.RejectHeartbeat ? Heartbeat.Find(bands, peaks, channel.StartSeconds) : [];
        return new(candidates.Count == 0 ? [] : Describe(channel, bands, candidates, settings), beats);
    }

    private static List<Candidate> Judge(SpikeBands bands, List<int> peaks, SpikeSettings settings)
    {
        var network = settings.Coefficients.Count == 0 ? SpikeNetwork.Fitted : new([.. settings.Coefficients]);
        var measurer = new SpikeFeatures(bands);
        var features = new float[SpikeFeatures.Count];
        var logOdds = new float[peaks.Count];
        for (var i = 0; i < peaks.Count; i++)
        {
            measurer.Measure(peaks[i], features);
            logOdds[i] = network.LogOdds(features);
        }
        var confidences = network.Confidences(logOdds, bands.Minutes);
        var candidates = new List<Candidate>();
        for (var i = 0; i < peaks.Count; i++)
            candidates.Add(
                new(peaks[i], measurer.Centre(peaks[i]), bands.Height(peaks[i]), logOdds[i], confidences[i])
            );
        return candidates;
    }

    private static List<DetectedEvent> Describe(
        ChannelSignal channel,
        SpikeBands bands,
        List<Candidate> candidates,
        SpikeSettings settings
    )
    {
        using var trace = channel.Spectrum.ToWaveform((Butterworth?)null, TraceRateHz);
        var conditions = new SpikeConditions(channel, bands, trace, settings);
        var found = new List<DetectedEvent>();
        candidates.Sort((a, b) => b.Height.CompareTo(a.Height));
        foreach (var candidate in candidates)
        {
            var deflection = Math.Abs(bands.Trace[candidate.Centre] - bands.Slow[candidate.Centre]);
            var shape = new SpikeShape(trace, SpikeBands.SecondsOf(candidate.Centre), deflection);
            var isLikely = candidate.Confidence >= settings.LeastConfidence;
            var reason =
                shape.IsPop && (!isLikely || trace.RateHz >= PopRateHz) ? ArtefactReason.ElectrodePop
                : shape.IsMuscle ? ArtefactReason.Muscle
                : ArtefactReason.None;
            var isSpike = reason == ArtefactReason.None;
            if (isSpike && !(isLikely && conditions.Admit(candidate.Peak, shape)))
                continue;
            var extent = Extent(bands.Salience, candidate);
            found.Add(
                new()
                {
                    OnsetSeconds = channel.StartSeconds + Math.Max(0, SpikeBands.SecondsOf(extent.Start)),
                    DurationSeconds = (float)extent.Length / StandardTrace.RateHz,
                    Channel = channel.Index,
                    Type = isSpike ? EventType.Spike : EventType.Artefact,
                    Reason = reason,
                    Amplitude = shape.Amplitude,
                    FrequencyHz = FrequencyHz(bands, extent),
                    SalienceDb = 20 * MathF.Log10(candidate.Height),
                    Confidence = isSpike ? candidate.Confidence : float.NaN,
                    Traits =
                        isSpike && candidate.LogOdds >= SpikeNetwork.UnmistakableLogOdds
                            ? EventTraits.Unmistakable
                            : EventTraits.None,
                }
            );
        }
        found.Sort((a, b) => a.OnsetSeconds.CompareTo(b.OnsetSeconds));
        return found;
    }

    /// <summary>
    /// Down to a third of the peak's height and at most 100 ms to each side, with 20 ms around the apex.
    /// </summary>
    private static Run Extent(ReadOnlySpan<float> salience, Candidate candidate)
    {
        const int Reach = StandardTrace.RateHz / 10;
        const int Apex = StandardTrace.RateHz / 50;
        var edge = salience[candidate.Peak] / 9;
        var start = candidate.Peak;
        var end = candidate.Peak + 1;
        while (start > candidate.Peak - Reach && salience[start] > edge)
            start--;
        while (end < candidate.Peak + Reach && salience[end] > edge)
            end++;
        return new(Math.Min(start, candidate.Centre - Apex), Math.Max(end, candidate.Centre + Apex));
    }

    /// <summary>Of the sine whose steps are as large, for its height, as those of the trace above 9 Hz.</summary>
    private static float FrequencyHz(SpikeBands bands, Run extent)
    {
        var trace = bands.Trace;
        var slow = bands.Slow;
        var energy = 0.0;
        var stepEnergy = 0.0;
        for (var i = extent.Start; i < extent.End; i++)
        {
            var value = trace[i] - slow[i];
            var step = trace[i + 1] - slow[i + 1] - value;
            energy += value * value;
            stepEnergy += step * step;
        }
        return (float)(Math.Asin(Math.Min(1, Math.Sqrt(stepEnergy / energy) / 2)) / Math.PI * StandardTrace.RateHz);
    }

    /// <param name="Peak">The sample of highest salience.</param>
    /// <param name="Centre">The sample of the apex in the trace.</param>
    /// <param name="Height">In times the background's median.</param>
    /// <param name="LogOdds">Of the peak on its own.</param>
    /// <param name="Confidence">Given the channel's other peaks too.</param>
    private sealed record Candidate(int Peak, int Centre, float Height, float LogOdds, float Confidence);
}
