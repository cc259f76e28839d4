using SozMap.Contracts;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.Spikes;

internal sealed class SpikeMethod : DetectorMethod
{
    public override string Name => "spikes";

    public override int Version => 1;

    public override string Title => "Spikes";

    public override Type SettingsType => typeof(SpikeSettings);

    public override bool IsDefault => true;

    public override bool SeeksOscillations => false;

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<SpikeSettings>();
        var rejected = own.RejectHeartbeat ? "pops, muscle and the heartbeat" : "pops and muscle";
        return $"The spikes detector took peaks of the {Prose.Bands(own.Band)} envelope that stood "
            + Invariant($"{own.Threshold} times above the channel's median and {own.Contrast} times above their ")
            + Invariant($"surroundings, or {own.LikeThreshold} times where they looked like the channel's tallest ")
            + Invariant($"spikes, merged within {own.MergeMs} ms, and rejected {rejected}.");
    }

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) => [settings.Of<SpikeSettings>().Band];

    protected override Detector Start(SegmentJob job) => new SpikeDetector(job);
}
