namespace SozMap.Contracts.Settings;

public sealed record EcogSpikeSettings : ISettings;
