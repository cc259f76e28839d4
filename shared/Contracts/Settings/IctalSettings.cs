namespace SozMap.Contracts.Settings;

public sealed record IctalSettings : ISettings;
