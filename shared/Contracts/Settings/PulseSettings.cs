using System.ComponentModel.DataAnnotations;

namespace SozMap.Contracts.Settings;

/// <summary>Responses to single-pulse stimulation.</summary>
public sealed record PulseSettings : ISettings
{
    /// <summary>`--stimuli`: an annotation that holds one of these texts marks a stimulus.</summary>
    public IReadOnlyList<string> Stimuli { get; init; } = [];

    /// <summary>The epoch starts this long before the stimulus, or later when stimuli follow closely.</summary>
    [Range(50, 3000)]
    public double BeforeMs { get; init; } = 1000;

    /// <summary>The epoch ends this long after the stimulus, or earlier when the next one comes.</summary>
    [Range(50, 3000)]
    public double AfterMs { get; init; } = 1000;

    /// <summary>The stimulus artefact is replaced by a straight line from this long before the mark.</summary>
    [Range(0, 20)]
    public double BlankBeforeMs { get; init; } = 2;

    /// <summary>The straight line ends this long after the mark.</summary>
    public double BlankAfterMs { get; init; } = 10;

    /// <summary>The peak of the response is sought from this time on.</summary>
    public double ResponseFromMs { get; init; } = 15;

    /// <summary>The peak of the response is sought until this time.</summary>
    public double ResponseToMs { get; init; } = 500;

    /// <summary>Each trial's level is its mean over this time before the blank.</summary>
    public double BaselineMs { get; init; } = 200;

    /// <summary>The number of sign flips in the test. Where fewer are possible, all are tried.</summary>
    [Range(100, 100_000)]
    public int Permutations { get; init; } = 5000;

    /// <summary>The false-discovery rate, over channels for responses and over cells for maps.</summary>
    [Range(0.0001, 0.5)]
    public double Alpha { get; init; } = 0.05;

    /// <summary>Whether the level is corrected for the number of tests.</summary>
    public bool ControlFalseDiscoveries { get; init; } = true;

    /// <summary>Later trials of a stimulus are left out, with a warning.</summary>
    [Range(2, 2000)]
    public int MostTrials { get; init; } = 200;

    /// <summary>The band of the time-frequency maps.</summary>
    public Band MapBand { get; init; } = new(6, 50);

    /// <summary>The wavelet's cycles at the lowest frequency.</summary>
    [Range(1, 20)]
    public double Cycles { get; init; } = 3;

    /// <summary>As in EEGLAB: 0 keeps the window's length at all frequencies, and 1 keeps its cycles.</summary>
    [Range(0, 1)]
    public double CycleExpansion { get; init; } = 0.5;

    /// <summary>How many of a stimulus's channels get maps, the clearest responses first.</summary>
    [Range(0, 64)]
    public int MappedChannels { get; init; } = 3;

    /// <summary>The number of columns in a time-frequency map.</summary>
    [Range(20, 1000)]
    public int MapTimes { get; init; } = 200;

    /// <summary>Draws from the baseline, for each frequency of a map.</summary>
    [Range(100, 100_000)]
    public int Bootstraps { get; init; } = 2000;

    /// <summary>The time after a stimulus that stays out of interictal rates.</summary>
    [Range(1, 86_400)]
    public double RecoverySeconds { get; init; } = 10;

    /// <summary>The seed of the sign flips and the bootstrap.</summary>
    public int Seed { get; init; } = 1;

    public IEnumerable<string> Problems() =>
        [
            .. Stimuli.Any(string.IsNullOrWhiteSpace)
                ? [$"{SettingName.Stimuli} is empty. Give the text of the annotations that mark stimuli."]
                : Array.Empty<string>(),
            .. Require.Between("pulses.blank_after_ms", BlankAfterMs, 0, ResponseFromMs),
            .. Require.Between("pulses.response_from_ms", ResponseFromMs, 0, ResponseToMs - 10),
            .. Require.Between("pulses.response_to_ms", ResponseToMs, 20, AfterMs),
            .. Require.Between("pulses.baseline_ms", BaselineMs, 10, BeforeMs),
        ];
}
