using System.ComponentModel.DataAnnotations;

namespace SozMap.Contracts.Settings;

/// <summary>The smart notch. Window, step, threshold and smoothing are those of Kondylis 2014.</summary>
public sealed record NotchSettings : ISettings
{
    /// <summary>Covers the detectors' default bands, and grows to hold `--band`. The paper scans 100-400 Hz.</summary>
    public Band Scan { get; init; } = new(70, 520);

    /// <summary>The width of the window that slides along the spectrum.</summary>
    [Range(2, 100)]
    public double WindowHz { get; init; } = 10;

    /// <summary>How far that window moves at a time.</summary>
    public double StepHz { get; init; } = 2;

    /// <summary>Interquartile ranges above the window's median amplitude.</summary>
    [Range(3, 1000)]
    public double ThresholdIqr { get; init; } = 8;

    /// <summary>The width over which the spectrum is smoothed.</summary>
    [Range(0, 2)]
    public double SmoothingHz { get; init; } = 0.1;

    /// <summary>
    /// A notch settles with a time constant of 1/(π × width), and has about 3 s for it at a segment's ends.
    /// </summary>
    [Range(0.01, 10)]
    public double NarrowestHz { get; init; } = 0.4;

    /// <summary>The width of the notch at the mains frequency itself.</summary>
    [Range(0.01, 20)]
    public double MainsWidthHz { get; init; } = 2;

    public IEnumerable<string> Problems() => [.. Require.Between("cleaning.notch.step_hz", StepHz, 0.5, WindowHz)];
}
