using SozMap.Contracts;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.Envelope;

internal sealed class EnvelopeMethod : DetectorMethod
{
    public override string Name => "envelope";

    public override int Version => 1;

    public override string Title => "Envelope";

    public override string Citation => "Cai 2022";

    public override Type SettingsType => typeof(EnvelopeSettings);

    /// <summary>Its events are typed as ripples for their band, though it counts spikes too.</summary>
    public override string EventName => "High-frequency event";

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<EnvelopeSettings>();
        return $"The envelope detector (Cai 2022) took the envelope of {Prose.Bands(WantedBands(settings))}"
            + (own.SubBandHz is { } hz ? Invariant($", summed over sub-bands of {hz} Hz,") : "")
            + Invariant($" where it exceeded {own.ChannelFactor} times the channel's median ")
            + Invariant($"and {own.OverallFactor} times that of all channels ")
            + Invariant($"for over {own.ShortestMs} ms, after merging within {own.MergeMs} ms.");
    }

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) =>
        [settings.Of<EnvelopeSettings>().Band];

    protected override Detector Start(SegmentJob job) => new EnvelopeDetector(job);
}
