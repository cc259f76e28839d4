using SozMap.Contracts.Settings;
using SozMap.Reporting.Page;
using static System.FormattableString;

namespace SozMap.Reporting.Parts.Methods;

/// <summary>Each detector in a sentence or two. `wavelet` and `ecog-spikes` are described by their own parts.</summary>
internal static class DetectorMethods
{
    public static string? Of(string name, DetectionSettings settings) => name switch
    {
        "hfo" => Hfo(settings),
        "spikes" => Spikes(settings.Spikes),
        "staba" => Staba(settings.Staba with { Band = settings.Band ?? settings.Staba.Band }),
        "hilbert" => Hilbert(settings),
        "envelope" => Envelope(settings.Envelope with { Band = settings.Band ?? settings.Envelope.Band }),
        _ => null,
    };

    private static string Hfo(DetectionSettings settings) =>
        "The hfo detector sought ripples and fast ripples in a whitened time-frequency plane, and told them from transients by their shape.";

    private static string Spikes(SpikeSettings spikes) => "The spikes detector sought interictal spikes.";

    private static string Staba(StabaSettings staba) =>
        Invariant($"The staba detector (Staba 2002) took a {staba.RmsWindowMs} ms RMS of {Words.Band(staba.Band)} that stayed {staba.ThresholdSd} SD above its mean for over {staba.ShortestMs} ms, ")
        + Invariant($"merged events within {staba.MergeMs} ms, and kept those with {staba.Peaks} peaks above {staba.PeakThresholdSd} SD.")
        + (staba.RejectManyChannels ? " Events that started together on many channels were rejected." : "")
        + (staba.RejectBroadband ? " Broadband events were rejected." : "");

    private static string Hilbert(DetectionSettings settings)
    {
        var hilbert = settings.Hilbert;
        var bands = settings.Band is { } band ? Words.Band(band) : $"{Words.Band(hilbert.RippleBand)} and {Words.Band(hilbert.FastRippleBand)}";
        return Invariant($"The hilbert detector (Kondylis 2014) smoothed the amplitude of {bands} over {hilbert.SmoothingMs} ms, and took peaks {hilbert.ThresholdSd} SD ")
            + Invariant($"above the mean of its logarithm, with edges at {hilbert.EdgeSd} SD, merged within {hilbert.MergeMs} ms.");
    }

    private static string Envelope(EnvelopeSettings envelope) =>
        $"The envelope detector (Cai 2022) took the envelope of {Words.Band(envelope.Band)}"
        + (envelope.SubBandHz is { } hz ? Invariant($", summed over sub-bands of {hz} Hz,") : "")
        + Invariant($" where it exceeded {envelope.ChannelFactor} times the channel's median and {envelope.OverallFactor} times that of all channels ")
        + Invariant($"for over {envelope.ShortestMs} ms, after merging within {envelope.MergeMs} ms.");
}
