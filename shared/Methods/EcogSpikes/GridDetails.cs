namespace SozMap.Methods.EcogSpikes;

/// <summary>The share of all channels' windows whose peak-to-peak amplitude reaches each of 25 levels.</summary>
/// <param name="MedianUv">The first level. Each next one is <see cref="Ratio"/> times higher.</param>
/// <param name="Shares">From 0 to 1.</param>
public sealed record ExceedanceCurve(double MedianUv, IReadOnlyList<float> Shares)
{
    public const int Levels = 25;
    public const double Ratio = 1.16;

    public double LevelUv(int level) => MedianUv * Math.Pow(Ratio, level);
}

/// <summary>
/// One channel's row of the matrices of Kołodziej 2018. Rasters have a byte for each
/// <see cref="GridDetails.CellSeconds"/>.
/// </summary>
/// <param name="Channel">An index into the cleaning plan's channels.</param>
/// <param name="Removed">It discharges so often that it is taken for a floating contact.</param>
/// <param name="Windows">The paper's count: windows with a discharge and no artefact.</param>
/// <param name="MagnitudeUv">The paper's amplitude: the sum of these windows' peak-to-peak amplitudes.</param>
/// <param name="Artefacts">1 where the artefact threshold is reached.</param>
/// <param name="Candidates">1 where the spike threshold is reached.</param>
/// <param name="Discharges">What is left: the amplitude in sixteenths of the spike threshold.</param>
public sealed record GridRow(
    int Channel,
    bool Removed,
    int Windows,
    double MagnitudeUv,
    byte[] Artefacts,
    byte[] Candidates,
    byte[] Discharges
);

/// <summary>What `ecog-spikes` stores beside its events, for its figures.</summary>
public sealed record GridDetails(
    double SpikeThresholdUv,
    double ArtefactThresholdUv,
    ExceedanceCurve Spikes,
    ExceedanceCurve Artefacts,
    IReadOnlyList<GridRow> Rows
)
{
    public const string Detector = "ecog-spikes";
    public const double CellSeconds = 0.5;
    public const int DischargeSteps = 16;
}
