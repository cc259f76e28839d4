using SozMap.Contracts;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.Spikes;

internal sealed class SpikeMethod : DetectorMethod
{
    public override string Name => "spikes";

    public override int Version => 2;

    public override string Title => "Spikes";

    public override Type SettingsType => typeof(SpikeSettings);

    public override bool IsDefault => true;

    public override bool SeeksOscillations => false;

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<SpikeSettings>();
        var rejected = own.RejectHeartbeat ? "pops, muscle and the heartbeat" : "pops and muscle";
        var fit = own.Coefficients.Count == 0 ? "on the MNI Open iEEG Atlas and real and drawn spikes" : "by the user";
        return Invariant($"The spikes detector took peaks of each whitened channel that stood {own.Threshold} times ")
            + Invariant($"above its background, merged within {own.MergeMs} ms. It kept those to which a small neural ")
            + Invariant($"network, fitted {fit}, gave a confidence of at least {own.LeastConfidence}, ")
            + $"and rejected {rejected}."
            + (own.LikeThreshold < own.Threshold ? Lower(own) : "")
            + (own.Contrast > 0 || own.AmplitudeRatio > 0 ? Stricter(own) : "");
    }

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) => [settings.Of<SpikeSettings>().Band];

    protected override Detector Start(SegmentJob job) => new SpikeDetector(job);

    private static string Lower(SpikeSettings own) =>
        Invariant($" A peak that looked like the channel's tallest spikes needed only {own.LikeThreshold} times.");

    private static string Stricter(SpikeSettings own) =>
        Invariant($" A spike also had to stand {own.Contrast} times above its surroundings, ")
        + Invariant($"and swing {own.AmplitudeRatio} times as far as the background.");
}
