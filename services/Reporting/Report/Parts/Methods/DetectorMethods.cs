using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Reporting.Page;
using static System.FormattableString;

namespace SozMap.Reporting.Parts.Methods;

/// <summary>Each detector in a sentence or two. `wavelet` and `ecog-spikes` are described by their own parts.</summary>
internal static class DetectorMethods
{
    public static string? Of(string name, DetectionSettings settings) =>
        name switch
        {
            "hfo" => Hfo(settings.Hfo, Bands(settings, settings.Hfo.RippleBand, settings.Hfo.FastRippleBand)),
            "spikes" => Spikes(settings.Spikes),
            "staba" => Staba(settings.Staba with { Band = settings.Band ?? settings.Staba.Band }),
            "hilbert" => Hilbert(
                settings.Hilbert,
                Bands(settings, settings.Hilbert.RippleBand, settings.Hilbert.FastRippleBand)
            ),
            "envelope" => Envelope(settings.Envelope with { Band = settings.Band ?? settings.Envelope.Band }),
            _ => null,
        };

    private static string Bands(DetectionSettings settings, Band ripples, Band fastRipples) =>
        settings.Band is { } band ? Words.Band(band) : $"{Words.Band(ripples)} and {Words.Band(fastRipples)}";

    private static string Hfo(HfoSettings hfo, string bands) =>
        $"The hfo detector sought oscillations at {bands} in a whitened time-frequency plane (after Roehri 2016). "
        + Invariant(
            $"Bursts of at least {hfo.FewestCycles} cycles competed with transients to explain each candidate, so that the ringing of a spike or a pop was rejected and a ripple on a spike was kept. "
        )
        + Invariant(
            $"Each channel's threshold allowed for {Words.Percent(hfo.FalseDiscoveryRate)} false discoveries in Gaussian noise, and was at least {hfo.LeastEnergy} times the background's energy."
        );

    private static string Spikes(SpikeSettings spikes) =>
        Invariant(
            $"The spikes detector took peaks of the {Words.Band(spikes.Band)} envelope that stood {spikes.Threshold} times above the channel's median and {spikes.Contrast} times above their surroundings, "
        )
        + Invariant(
            $"or {spikes.LikeThreshold} times where they looked like the channel's tallest spikes, merged within {spikes.MergeMs} ms, and rejected {(spikes.RejectHeartbeat ? "pops, muscle and the heartbeat" : "pops and muscle")}."
        );

    private static string Staba(StabaSettings staba) =>
        Invariant(
            $"The staba detector (Staba 2002) took a {staba.RmsWindowMs} ms RMS of {Words.Band(staba.Band)} that stayed {staba.ThresholdSd} SD above its mean for over {staba.ShortestMs} ms, "
        )
        + Invariant(
            $"merged events within {staba.MergeMs} ms, and kept those with {staba.Peaks} peaks above {staba.PeakThresholdSd} SD."
        )
        + (staba.RejectManyChannels ? " Events that started together on many channels were rejected." : "")
        + (staba.RejectBroadband ? " Broadband events were rejected." : "");

    private static string Hilbert(HilbertSettings hilbert, string bands) =>
        Invariant(
            $"The hilbert detector (Kondylis 2014) smoothed the amplitude of {bands} over {hilbert.SmoothingMs} ms, and took peaks {hilbert.ThresholdSd} SD "
        )
        + Invariant(
            $"above the mean of its logarithm, with edges at {hilbert.EdgeSd} SD, merged within {hilbert.MergeMs} ms."
        );

    private static string Envelope(EnvelopeSettings envelope) =>
        $"The envelope detector (Cai 2022) took the envelope of {Words.Band(envelope.Band)}"
        + (envelope.SubBandHz is { } hz ? Invariant($", summed over sub-bands of {hz} Hz,") : "")
        + Invariant(
            $" where it exceeded {envelope.ChannelFactor} times the channel's median and {envelope.OverallFactor} times that of all channels "
        )
        + Invariant($"for over {envelope.ShortestMs} ms, after merging within {envelope.MergeMs} ms.");
}
