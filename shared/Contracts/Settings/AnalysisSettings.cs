namespace SozMap.Contracts.Settings;

/// <summary>A group of constants that can say what is wrong with it. Each problem names the key and the remedy.</summary>
public interface ISettings
{
    IEnumerable<string> Problems() => [];
}

/// <summary>Every choice and constant of an analysis. `--settings` is this, as JSON.</summary>
public sealed record AnalysisSettings : ISettings
{
    public TimeSettings Time { get; init; } = new();

    public CleaningSettings Cleaning { get; init; } = new();

    public DetectionSettings Detection { get; init; } = new();

    public IctalSettings Ictal { get; init; } = new();

    public PulseSettings Pulses { get; init; } = new();

    public StatisticsSettings Statistics { get; init; } = new();

    public AnatomySettings Anatomy { get; init; } = new();

    public IEnumerable<string> Problems() =>
        new ISettings[] { Time, Cleaning, Detection, Ictal, Pulses, Statistics, Anatomy }.SelectMany(group =>
            group.Problems()
        );

    /// <summary>Throws every problem at once.</summary>
    public void Validate()
    {
        if (Problems().ToList() is [_, ..] problems)
            throw new InputException(string.Join(Environment.NewLine, problems));
    }
}
