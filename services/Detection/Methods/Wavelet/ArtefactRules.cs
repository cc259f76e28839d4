using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;

namespace SozMap.Detection.Methods.Wavelet;

/// <summary>The two artefact rules of Quitadamo 2018, for any detector of oscillations.</summary>
internal sealed class ArtefactRules(Band band, double rateHz, WaveletSettings settings)
{
    /// <summary>An oscillation at the band's lower edge needs room below it to show as a peak.</summary>
    private const double BelowShare = 0.55;

    // Whatever found the event, a broader wavelet could not tell a peak from a slope.
    private readonly Scalogram scalogram = new(
        settings.BroadbandTest == BroadbandTest.Peak ? band with { LowHz = BelowShare * band.LowHz } : band, rateHz, 32, MotherWavelet.ComplexMorlet, 1, 1.5);

    public static DetectedEvent Rejected(DetectedEvent found, ArtefactReason reason) => found with { Type = EventType.Artefact, Reason = reason };

    /// <summary>
    /// Rejects the events of one type that start on many channels at once, those already rejected counting too. EPINETLAB
    /// also deletes unrelated earlier events of the window, and ignores its own setting for the number of channels.
    /// </summary>
    public static List<DetectedEvent> RejectManyChannels(IEnumerable<DetectedEvent> events, WaveletSettings settings)
    {
        var ordered = events.OrderBy(found => (found.OnsetSeconds, found.Channel)).ToList();
        for (int first = 0, end = 0; first < ordered.Count; first++)
        {
            while (end < ordered.Count && ordered[end].OnsetSeconds <= ordered[first].OnsetSeconds + (settings.TogetherMs / 1000) + 1e-9)
                end++;
            if (end - first < settings.ManyChannels || ordered[first..end].DistinctBy(found => found.Channel).Count() < settings.ManyChannels)
                continue;
            for (var i = first; i < end; i++)
                ordered[i] = Rejected(ordered[i], ArtefactReason.ManyChannels);
        }
        return ordered;
    }

    /// <summary>Whether an event's power spreads over all frequencies, as a spike's does.</summary>
    /// <param name="unfiltered">The clean channel.</param>
    /// <param name="filtered">The same through the band-pass.</param>
    /// <param name="start">The event's first sample.</param>
    /// <param name="end">After its last.</param>
    public bool IsBroadband(ReadOnlySpan<float> unfiltered, ReadOnlySpan<float> filtered, int start, int end)
    {
        if (settings.BroadbandTest == BroadbandTest.Distribution)
        {
            // As shares of a window's power they lie under 1, which lets the beta family compete.
            var powers = scalogram.MeanPower(filtered, start, end);
            var total = powers.Sum() * (end - start);
            var family = DistributionFit.Best([.. powers.Select(value => value / total)], Families.ForScales)?.Family;
            return family is null || family == Families.Normal || family == Families.Pareto || family == Families.Gev;
        }
        var (power, trough) = (scalogram.MeanPower(unfiltered, start, end), double.MaxValue);
        for (var scale = power.Length - 1; scale >= 0; scale--)
        {
            trough = Math.Min(trough, power[scale]);
            if (scalogram.FrequenciesHz[scale] >= band.LowHz && 10 * Math.Log10(power[scale] / trough) >= settings.PeakDb)
                return false;
        }
        return true;
    }
}
