namespace SozMap.Contracts.Settings;

public sealed record WaveletSettings : ISettings;
