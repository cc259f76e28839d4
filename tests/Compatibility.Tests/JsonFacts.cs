using System.Text.Json.Nodes;

namespace SozMap.Compatibility.Tests;

/// <summary>Turns JSON into lines, so that a lost key or a changed value is a lost line.</summary>
internal static class JsonFacts
{
    /// <summary>Gives lines such as <c>.time.segment_seconds = 120</c>. Items of a list go by their place.</summary>
    public static IEnumerable<string> Values(JsonNode node, string path = "") =>
        node switch
        {
            JsonObject properties => properties.SelectMany(one => Values(one.Value, $"{path}.{one.Key}")),
            JsonArray items => items.SelectMany((item, index) => Values(item, $"{path}[{index}]")),
            JsonValue value when value.TryGetValue(out double number) => [$"{path} = {number}"],
            _ => [$"{path} = {node?.ToJsonString() ?? "null"}"],
        };

    public static IEnumerable<string> Keys(JsonNode node, string path = "") =>
        node is JsonObject properties
            ? properties.SelectMany(one => Keys(one.Value, $"{path}.{one.Key}").Prepend($"{path}.{one.Key}"))
            : [];
}
