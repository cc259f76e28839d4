namespace SozMap.Contracts.Settings;

public sealed record SpikeSettings : ISettings;
