using SozMap.Contracts;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.Hilbert;

internal sealed class HilbertMethod : DetectorMethod
{
    public override string Name => "hilbert";

    public override int Version => 1;

    public override string Title => "Hilbert";

    public override string Citation => "Kondylis 2014";

    public override Type SettingsType => typeof(HilbertSettings);

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<HilbertSettings>();
        return $"The hilbert detector (Kondylis 2014) smoothed the amplitude of {Prose.Bands(WantedBands(settings))} "
            + Invariant($"over {own.SmoothingMs} ms, and took peaks {own.ThresholdSd} SD above the mean of its ")
            + Invariant($"logarithm, with edges at {own.EdgeSd} SD, merged within {own.MergeMs} ms.");
    }

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) =>
        [settings.Of<HilbertSettings>().RippleBand, settings.Of<HilbertSettings>().FastRippleBand];

    protected override Detector Start(SegmentJob job) => new HilbertDetector(job);
}
