using SozMap.Contracts;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.Wavelet;

internal sealed class WaveletMethod : DetectorMethod
{
    public override string Name => WaveletDetails.Detector;

    public override int Version => 1;

    public override string Title => "Wavelet";

    public override string Citation => "Quitadamo 2018";

    public override Type SettingsType => typeof(WaveletSettings);

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<WaveletSettings>();
        var mother = own.Mother switch
        {
            MotherWavelet.ComplexMorlet => "complex Morlet",
            MotherWavelet.FrequencySpline => "frequency B-spline",
            MotherWavelet.MexicanHat => "Mexican hat",
            var other => other.ToString(),
        };
        var rules = new List<string>();
        if (own.RejectManyChannels)
            rules.Add($"started on {own.ManyChannels} channels at once");
        if (own.RejectBroadband)
            rules.Add("had power at all frequencies");
        return $"The wavelet detector (Quitadamo 2018) took a {mother} scalogram "
            + $"of {Prose.Bands(WantedBands(settings))} "
            + Invariant($"in {own.WindowSeconds} s windows with {Prose.Percent(own.Overlap)} overlap")
            + (own.Preselect ? ", selected channels by its kurtosis," : "")
            + Invariant($" and kept stretches whose power stood {own.ThresholdSd} SD above the pooled mean.")
            + (rules.Count > 0 ? $" It rejected events that {string.Join(" or ", rules)}." : "");
    }

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) =>
        [settings.Of<WaveletSettings>().RippleBand, settings.Of<WaveletSettings>().FastRippleBand];

    protected override Detector Start(SegmentJob job) => new WaveletDetector(job);
}
