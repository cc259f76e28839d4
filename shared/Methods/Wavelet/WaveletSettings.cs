using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Wavelet;

public enum MotherWavelet
{
    ComplexMorlet,
    Paul,
    FrequencySpline,
    Morlet,
    MexicanHat,
}

/// <summary>How an event is judged to have power at all frequencies.</summary>
public enum BroadbandTest
{
    /// <summary>The unfiltered signal's spectrum has no peak in the band.</summary>
    Peak,

    /// <summary>
    /// EPINETLAB's: a normal, generalised Pareto or generalised extreme value distribution fits the powers of the
    /// scales best.
    /// </summary>
    Distribution,
}

/// <summary>The wavelet and kurtosis detector of Quitadamo 2018, with the defaults of its program, EPINETLAB.</summary>
public sealed record WaveletSettings : ISettings
{
    /// <summary>The band in which ripples are sought.</summary>
    public Band RippleBand { get; init; } = new(80, 250);

    /// <summary>The band in which fast ripples are sought.</summary>
    public Band FastRippleBand { get; init; } = new(250, 500);

    /// <summary>The order of the Butterworth band-pass filter.</summary>
    [Range(1, 12)]
    public int FilterOrder { get; init; } = 5;

    /// <summary>The mother wavelet.</summary>
    public MotherWavelet Mother { get; init; }

    /// <summary>B of the complex Morlet wavelet exp(-t²/B) exp(2πiCt).</summary>
    [Range(0.25, 10)]
    public double Bandwidth { get; init; } = 1;

    /// <summary>C of the complex Morlet wavelet.</summary>
    [Range(0.5, 5)]
    public double CentreFrequency { get; init; } = 1.5;

    /// <summary>
    /// Evenly spaced in scale across a band. The program's 262 oversample so broad a wavelet many times.
    /// </summary>
    [Range(8, 600)]
    public int Scales { get; init; } = 32;

    /// <summary>The length of each window.</summary>
    [Range(0.25, 10)]
    public double WindowSeconds { get; init; } = 1;

    /// <summary>The share of a window that the next one repeats.</summary>
    [Range(0, 0.75)]
    public double Overlap { get; init; }

    /// <summary>Power is averaged over blocks of this length.</summary>
    [Range(0.5, 20)]
    public double BlockMs { get; init; } = 3;

    /// <summary>Power must stand this far above the pooled mean.</summary>
    [Range(0, 100)]
    public double ThresholdSd { get; init; } = 5;

    /// <summary>A shorter ripple is dropped.</summary>
    [Range(0, 1000)]
    public double ShortestRippleMs { get; init; } = 20;

    /// <summary>A shorter fast ripple is dropped.</summary>
    [Range(0, 1000)]
    public double ShortestFastRippleMs { get; init; } = 10;

    /// <summary>Events closer than this are joined.</summary>
    [Range(0, 1000)]
    public double MergeMs { get; init; } = 10;

    /// <summary>Events are sought only on the channels that kurtosis selects.</summary>
    public bool Preselect { get; init; } = true;

    /// <summary>The kurtosis threshold lies this far above the fitted distribution's mean.</summary>
    [Range(0, 100)]
    public double KurtosisSd { get; init; } = 3;

    /// <summary>The kurtosis threshold when no right-skewed family fits best.</summary>
    [Range(1, 1000)]
    public double FallbackKurtosis { get; init; } = 15;

    /// <summary>
    /// A window counts when this share of the scales, all adjacent, reach the kurtosis threshold: 20 of 262.
    /// </summary>
    [Range(0, 0.9)]
    public double AdjacentShare { get; init; } = 0.076;

    /// <summary>The program counts windows whose kurtosis is high at every scale; the paper does not.</summary>
    public bool CountBroadbandWindows { get; init; }

    /// <summary>Whether events that start together on many channels are rejected.</summary>
    public bool RejectManyChannels { get; init; } = true;

    /// <summary>Events that start on this many channels within <see cref="TogetherMs"/> are artefacts.</summary>
    [Range(2, Limits.Channels)]
    public int ManyChannels { get; init; } = 3;

    /// <summary>Events that start within this time start together.</summary>
    [Range(0, 1000)]
    public double TogetherMs { get; init; } = 10;

    /// <summary>Whether events with power at all frequencies are rejected.</summary>
    public bool RejectBroadband { get; init; } = true;

    /// <summary>How an event is judged to have power at all frequencies.</summary>
    public BroadbandTest BroadbandTest { get; init; }

    /// <summary>How far a spectral peak stands above the trough on its slow side.</summary>
    [Range(0, 40)]
    public double PeakDb { get; init; } = 1.5;
}
