namespace SozMap.Contracts.Settings;

public sealed record StatisticsSettings : ISettings
{
    /// <summary>The clinicians' channels or contacts. They are scored against, and never change a result.</summary>
    public IReadOnlyList<string> Soz { get; init; } = [];
}
