namespace SozMap.Contracts.Settings;

/// <summary>A group of settings. A number's range is its Range attribute, and a band's edges must rise.</summary>
public interface ISettings
{
    /// <summary>What else is wrong with the group. Each problem names the key and the remedy.</summary>
    IEnumerable<string> Problems() => [];
}

/// <summary>Every choice of an analysis. A settings file is this, as JSON.</summary>
public sealed record AnalysisSettings : ISettings
{
    public TimeSettings Time { get; init; } = new();

    public CleaningSettings Cleaning { get; init; } = new();

    public DetectionSettings Detection { get; init; } = new();

    public IctalSettings Ictal { get; init; } = new();

    public PulseSettings Pulses { get; init; } = new();

    public StatisticsSettings Statistics { get; init; } = new();

    public AnatomySettings Anatomy { get; init; } = new();

    public SurveySettings Survey { get; init; } = new();

    public MarkerSettings Markers { get; init; } = new();

    public StaySettings Stay { get; init; } = new();
}
