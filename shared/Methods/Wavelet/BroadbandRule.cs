using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.Wavelet;

/// <summary>
/// The second artefact rule of Quitadamo 2018, on one channel: an event whose power spreads over all frequencies, as a
/// spike's does.
/// </summary>
internal sealed class BroadbandRule(Spectrum spectrum, Waveform filtered, Band band, WaveletSettings settings)
    : IDisposable
{
    /// <summary>An oscillation at the band's lower edge needs room below it to show as a peak.</summary>
    private const double BelowShare = 0.55;

    /// <summary>Whatever found the event, a broader wavelet could not tell a peak from a slope.</summary>
    private static readonly Memo<(Band Band, double RateHz), Scalogram> Scalograms = new(16, key =>
        new(key.Band, key.RateHz, 32, MotherWavelet.ComplexMorlet, 1, 1.5)
    );

    private Waveform? wide;

    /// <param name="found">Of any detector.</param>
    /// <param name="run">Its samples in the filtered signal.</param>
    public DetectedEvent Judge(DetectedEvent found, Run run) =>
        (settings.BroadbandTest == BroadbandTest.Peak ? !HasPeak(run) : FitsBroadFamily(run))
            ? found with
            {
                Type = EventType.Artefact,
                Reason = ArtefactReason.Broadband,
            }
            : found;

    public void Dispose() => wide?.Dispose();

    private bool HasPeak(Run run)
    {
        // The wavelets are cut short, and would let through a little of the far larger slow waves.
        wide ??= spectrum.ToWaveform(Butterworth.HighPass(BelowShare * band.LowHz / 2, 4), filtered.RateHz);
        var scalogram = Scalograms[(band with { LowHz = BelowShare * band.LowHz }, filtered.RateHz)];
        var power = scalogram.MeanPower(wide.Samples, run.Start, run.End);
        var trough = double.MaxValue;
        for (var scale = power.Length - 1; scale >= 0; scale--)
        {
            trough = Math.Min(trough, power[scale]);
            if (
                scalogram.FrequenciesHz[scale] >= band.LowHz
                && 10 * Math.Log10(power[scale] / trough) >= settings.PeakDb
            )
                return true;
        }
        return false;
    }

    private bool FitsBroadFamily(Run run)
    {
        // As shares of a window's power they lie under 1, which lets the beta family compete.
        var powers = Scalograms[(band, filtered.RateHz)].MeanPower(filtered.Samples, run.Start, run.End);
        var total = powers.Sum() * run.Length;
        var family = DistributionFit.Best([.. powers.Select(value => value / total)], Families.ForScales)?.Family;
        return family is null || family == Families.Normal || family == Families.Pareto || family == Families.Gev;
    }
}
