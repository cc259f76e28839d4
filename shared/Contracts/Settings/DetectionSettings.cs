using System.Text.Json;
using System.Text.Json.Serialization;

namespace SozMap.Contracts.Settings;

/// <summary>The methods that find events.</summary>
public sealed record DetectionSettings : IMethodGroup
{
    /// <summary>The detectors to run; empty for the default. A named one that cannot run is an error.</summary>
    public IReadOnlyList<string> Detectors { get; init; } = [];

    /// <summary>Replaces the HFO detectors' bands.</summary>
    public Band? Band { get; init; }

    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Sections { get; init; }
}
