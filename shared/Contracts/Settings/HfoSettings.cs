namespace SozMap.Contracts.Settings;

public sealed record HfoSettings : ISettings;
