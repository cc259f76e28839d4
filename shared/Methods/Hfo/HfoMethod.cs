using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Methods.Spikes;
using static System.FormattableString;

namespace SozMap.Methods.Hfo;

internal sealed class HfoMethod : DetectorMethod
{
    public override string Name => "hfo";

    public override int Version => 2;

    public override string Title => "Ripples and fast ripples";

    public override Type SettingsType => typeof(HfoSettings);

    public override bool IsDefault => true;

    public override bool FlagsSpikes => true;

    public override IEnumerable<Method> Needs => [MethodList.Get<SpikeMethod>()];

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<HfoSettings>();
        return $"The hfo detector sought oscillations at {Prose.Bands(WantedBands(settings))} "
            + "in a whitened time-frequency plane (after Roehri 2016). "
            + Invariant($"Bursts of at least {own.FewestCycles} cycles competed with transients to explain each ")
            + "candidate, so that the ringing of a spike or a pop was rejected and a ripple on a spike was kept. "
            + $"Each channel's threshold allowed for {Prose.Percent(own.FalseDiscoveryRate)} false discoveries "
            + Invariant($"in Gaussian noise, and was at least {own.LeastEnergy} times the background's energy.");
    }

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) =>
        [settings.Of<HfoSettings>().RippleBand, settings.Of<HfoSettings>().FastRippleBand];

    protected override Detector Start(SegmentJob job) => new HfoDetector(job);
}
