using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Methods.Wavelet;
using static System.FormattableString;

namespace SozMap.Methods.Staba;

internal sealed class StabaMethod : DetectorMethod
{
    public override string Name => "staba";

    public override int Version => 1;

    public override string Title => "Short-time energy";

    public override string Citation => "Staba 2002";

    public override Type SettingsType => typeof(StabaSettings);

    /// <summary>It borrows the artefact rules of that detector.</summary>
    public override IEnumerable<Method> Needs => [MethodList.Get<WaveletMethod>()];

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<StabaSettings>();
        return Invariant($"The staba detector (Staba 2002) took a {own.RmsWindowMs} ms RMS ")
            + $"of {Prose.Bands(WantedBands(settings))} "
            + Invariant($"that stayed {own.ThresholdSd} SD above its mean for over {own.ShortestMs} ms, ")
            + Invariant($"merged events within {own.MergeMs} ms, ")
            + Invariant($"and kept those with {own.Peaks} peaks above {own.PeakThresholdSd} SD.")
            + (own.RejectManyChannels ? " Events that started together on many channels were rejected." : "")
            + (own.RejectBroadband ? " Broadband events were rejected." : "");
    }

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) => [settings.Of<StabaSettings>().Band];

    protected override Detector Start(SegmentJob job) => new StabaDetector(job);
}
