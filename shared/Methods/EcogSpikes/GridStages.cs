using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Methods.EcogSpikes;

/// <summary>One clean channel through the two filters of Kołodziej 2018.</summary>
public sealed class GridStages : IDisposable
{
    /// <summary>
    /// With so many samples to the band's shortest cycle, a peak is missed by at most 5%. The paper has 12.5.
    /// </summary>
    private const double SamplesPerCycle = 10;

    public GridStages(Spectrum spectrum, double startSeconds, EcogSpikeSettings settings)
    {
        StartSeconds = startSeconds;
        Spike = spectrum.ToWaveform(
            new Butterworth(settings.SpikeBand.LowHz, settings.SpikeBand.HighHz, settings.SpikeFilterOrder),
            SamplesPerCycle * settings.SpikeBand.HighHz
        );
        Artefact = spectrum.ToWaveform(
            Butterworth.LowPass(settings.ArtefactBelowHz, settings.ArtefactFilterOrder),
            2 * SamplesPerCycle * settings.ArtefactBelowHz
        );
    }

    public Waveform Spike { get; }

    public Waveform Artefact { get; }

    public double StartSeconds { get; }

    public static GridStages Of(CleanSegment segment, int channel, EcogSpikeSettings settings)
    {
        using var spectrum = segment.Spectrum(channel);
        return new(spectrum, segment.StartSeconds(channel), settings);
    }

    /// <summary>
    /// A window that touches flat, clipped or missing signal has no spike amplitude: the step into such a stretch rings
    /// like a spike.
    /// </summary>
    public ChannelSwings Swings(int channel, GridWindows windows, IEnumerable<TimeRange> deadTimes)
    {
        var spike = windows.PeakToPeak(Spike.Samples, StartSeconds, Spike.RateHz);
        foreach (var dead in deadTimes.Select(dead => dead.Widen((windows.Steps * windows.StepSeconds / 2) + 0.2)))
        {
            for (var window = windows.Nearest(dead.StartSeconds); window <= windows.Nearest(dead.EndSeconds); window++)
                spike[window] = dead.Contains(windows.CentreSeconds(window)) ? 0 : spike[window];
        }
        return new(channel, spike, windows.PeakToPeak(Artefact.Samples, StartSeconds, Artefact.RateHz));
    }

    public void Dispose()
    {
        Spike.Dispose();
        Artefact.Dispose();
    }
}
