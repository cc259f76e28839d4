namespace SozMap.Contracts.Settings;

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

    /// <summary>EPINETLAB's: a normal, generalised Pareto or generalised extreme value distribution fits the powers of the scales best.</summary>
    Distribution,
}

/// <summary>The wavelet and kurtosis detector of Quitadamo 2018, with the defaults of its program, EPINETLAB.</summary>
public sealed record WaveletSettings : ISettings
{
    public Band RippleBand { get; init; } = new(80, 250);

    public Band FastRippleBand { get; init; } = new(250, 500);

    public int FilterOrder { get; init; } = 5;

    public MotherWavelet Mother { get; init; }

    /// <summary>B of the complex Morlet wavelet exp(-t²/B) exp(2πiCt).</summary>
    public double Bandwidth { get; init; } = 1;

    /// <summary>C of the complex Morlet wavelet.</summary>
    public double CentreFrequency { get; init; } = 1.5;

    /// <summary>Evenly spaced in scale across a band. The program's 262 oversample so broad a wavelet many times.</summary>
    public int Scales { get; init; } = 32;

    public double WindowSeconds { get; init; } = 1;

    /// <summary>The share of a window that the next one repeats.</summary>
    public double Overlap { get; init; }

    public double BlockMs { get; init; } = 3;

    public double ThresholdSd { get; init; } = 5;

    public double ShortestRippleMs { get; init; } = 20;

    public double ShortestFastRippleMs { get; init; } = 10;

    public double MergeMs { get; init; } = 10;

    /// <summary>Events are sought only on the channels that kurtosis selects.</summary>
    public bool Preselect { get; init; } = true;

    public double KurtosisSd { get; init; } = 3;

    /// <summary>The kurtosis threshold when no right-skewed family fits best.</summary>
    public double FallbackKurtosis { get; init; } = 15;

    /// <summary>A window counts when this share of the scales, all adjacent, reach the kurtosis threshold: 20 of 262.</summary>
    public double AdjacentShare { get; init; } = 0.076;

    /// <summary>The program counts windows whose kurtosis is high at every scale; the paper does not.</summary>
    public bool CountBroadbandWindows { get; init; }

    public bool RejectManyChannels { get; init; } = true;

    /// <summary>Events that start on this many channels within <see cref="TogetherMs"/> are artefacts.</summary>
    public int ManyChannels { get; init; } = 3;

    public double TogetherMs { get; init; } = 10;

    public bool RejectBroadband { get; init; } = true;

    public BroadbandTest BroadbandTest { get; init; }

    /// <summary>How far a spectral peak stands above the trough on its slow side.</summary>
    public double PeakDb { get; init; } = 1.5;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Rising("detection.wavelet.ripple_band", RippleBand),
            .. Require.Rising("detection.wavelet.fast_ripple_band", FastRippleBand),
            .. Require.Between("detection.wavelet.filter_order", FilterOrder, 1, 12),
            .. Require.Between("detection.wavelet.bandwidth", Bandwidth, 0.25, 10),
            .. Require.Between("detection.wavelet.centre_frequency", CentreFrequency, 0.5, 5),
            .. Require.Between("detection.wavelet.scales", Scales, 8, 600),
            .. Require.Between("detection.wavelet.window_seconds", WindowSeconds, 0.25, 10),
            .. Require.Between("detection.wavelet.overlap", Overlap, 0, 0.75),
            .. Require.Between("detection.wavelet.block_ms", BlockMs, 0.5, 20),
            .. Require.Between("detection.wavelet.threshold_sd", ThresholdSd, 0, 100),
            .. Require.Between("detection.wavelet.shortest_ripple_ms", ShortestRippleMs, 0, 1000),
            .. Require.Between("detection.wavelet.shortest_fast_ripple_ms", ShortestFastRippleMs, 0, 1000),
            .. Require.Between("detection.wavelet.merge_ms", MergeMs, 0, 1000),
            .. Require.Between("detection.wavelet.kurtosis_sd", KurtosisSd, 0, 100),
            .. Require.Between("detection.wavelet.fallback_kurtosis", FallbackKurtosis, 1, 1000),
            .. Require.Between("detection.wavelet.adjacent_share", AdjacentShare, 0, 0.9),
            .. Require.Between("detection.wavelet.many_channels", ManyChannels, 2, Limits.Channels),
            .. Require.Between("detection.wavelet.together_ms", TogetherMs, 0, 1000),
            .. Require.Between("detection.wavelet.peak_db", PeakDb, 0, 40),
        ];
}
