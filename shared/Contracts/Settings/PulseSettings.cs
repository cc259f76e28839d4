namespace SozMap.Contracts.Settings;

public sealed record PulseSettings : ISettings;
