using SozMap.Contracts;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.EcogSpikes;

internal sealed class EcogSpikeMethod : DetectorMethod
{
    public override string Name => GridDetails.Detector;

    public override int Version => 1;

    public override string Title => "Grid spikes";

    public override string Citation => "Kołodziej 2018";

    public override Type SettingsType => typeof(EcogSpikeSettings);

    public override bool SeeksOscillations => false;

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<EcogSpikeSettings>();
        return "The ecog-spikes detector (Kołodziej 2018) took the peak-to-peak amplitude "
            + Invariant($"in {own.WindowSeconds} s windows every {own.StepMs} ms, in {Prose.Bands(own.SpikeBand)} ")
            + Invariant($"for spikes and below {own.ArtefactBelowHz} Hz for artefacts. ")
            + $"Channels with discharges in {Prose.Percent(own.RowShare)} of the windows, "
            + $"and windows with discharges on {Prose.Percent(own.ColumnShare)} of the channels, were removed.";
    }

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) =>
        [settings.Of<EcogSpikeSettings>().SpikeBand];

    protected override Detector Start(SegmentJob job) => new EcogSpikeDetector(job);
}
