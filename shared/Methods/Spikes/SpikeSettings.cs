using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Spikes;

/// <summary>Our detector of interictal spikes.</summary>
public sealed record SpikeSettings : ISettings
{
    /// <summary>The band in which reports show spikes. The fitted network always looks at 0.7-70 Hz.</summary>
    public Band Band { get; init; } = new(15, 70);

    /// <summary>A candidate peaks this many times above the whitened channel's median envelope.</summary>
    [Range(2, 1000)]
    public double Threshold { get; init; } = 3.2;

    /// <summary>If lower, the threshold for a peak that looks like one of the channel's three tallest spikes.</summary>
    [Range(2, 1000)]
    public double LikeThreshold { get; init; } = 3.2;

    /// <summary>The correlation that makes two peaks alike.</summary>
    [Range(0, 1)]
    public double Likeness { get; init; } = 0.7;

    /// <summary>A spike must also peak this many times above the envelope within 0.3 s.</summary>
    [Range(0, 1000)]
    public double Contrast { get; init; }

    /// <summary>A spike must also swing this many times as far as the wide-band background does in 120 ms.</summary>
    [Range(0, 1000)]
    public double AmplitudeRatio { get; init; }

    /// <summary>Peaks closer than this are one spike, as in Janca 2015.</summary>
    [Range(20, 1000)]
    public double MergeMs { get; init; } = 120;

    /// <summary>Rejects spikes that keep time with the ECG, or with an even beat that three electrodes share.</summary>
    public bool RejectHeartbeat { get; init; } = true;

    /// <summary>A candidate is a spike when the network gives it at least this chance.</summary>
    [Range(0.01, 1)]
    public double LeastConfidence { get; init; } = 0.4;

    /// <summary>Another fit of the network, in place of the one that ships; empty for that one.</summary>
    public IReadOnlyList<float> Coefficients { get; init; } = [];

    public IEnumerable<string> Problems()
    {
        if (Coefficients.Count > 0 && Coefficients.Count != SpikeNetwork.CoefficientCount)
        {
            yield return $"The setting detection.spikes.coefficients must hold {SpikeNetwork.CoefficientCount} "
                + $"numbers, not {Coefficients.Count}. Fit them again with this version, or leave the setting out.";
        }
    }

    internal int MergeSamples() => (int)(MergeMs * StandardTrace.RateHz / 1000);
}
