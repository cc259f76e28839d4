namespace SozMap.Contracts.Settings;

public sealed record AnatomySettings : ISettings;
