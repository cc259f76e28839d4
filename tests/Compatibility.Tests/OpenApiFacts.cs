using System.Text.Json.Nodes;

namespace SozMap.Compatibility.Tests;

/// <summary>Lists what a client relies on. Schemas' names are left out, since they never travel.</summary>
internal sealed class OpenApiFacts(JsonNode document)
{
    private static readonly string[] Nested = ["items", "additionalProperties"];
    private static readonly string[] Combined = ["oneOf", "anyOf", "allOf"];

    private readonly SortedSet<string> facts = new(StringComparer.Ordinal);

    public static IEnumerable<string> Of(string text) => new OpenApiFacts(JsonNode.Parse(text)).Collect();

    private static JsonObject Properties(JsonNode node) => node as JsonObject ?? [];

    private static JsonArray Items(JsonNode node) => node as JsonArray ?? [];

    private SortedSet<string> Collect()
    {
        foreach (var (path, operations) in Properties(document["paths"]))
        {
            foreach (var (verb, operation) in Properties(operations))
                AddOperation($"{verb} {path}", operation);
        }
        return facts;
    }

    private void AddOperation(string route, JsonNode operation)
    {
        facts.Add(route);
        foreach (var parameter in Items(operation["parameters"]))
            facts.Add($"{route} {parameter["in"]} {parameter["name"]}");
        foreach (var (_, content) in Properties(operation["requestBody"]?["content"]))
            AddSchema($"{route} takes ", content["schema"], []);
        foreach (var (status, response) in Properties(operation["responses"]))
        {
            foreach (var (_, content) in Properties(response["content"]))
                AddSchema($"{route} gives {status} ", content["schema"], []);
        }
    }

    private void AddSchema(string path, JsonNode node, string[] enclosing)
    {
        if (node is not JsonObject schema)
            return;
        facts.Add(path);
        if ((string)schema["$ref"] is { } reference && !enclosing.Contains(reference))
            AddSchema(path, document["components"]["schemas"][reference.Split('/')[^1]], [.. enclosing, reference]);
        foreach (var value in Items(schema["enum"]))
            facts.Add($"{path} = {value}");
        foreach (var (name, property) in Properties(schema["properties"]))
            AddSchema($"{path}.{name}", property, enclosing);
        foreach (var keyword in Nested)
            AddSchema($"{path}[]", schema[keyword], enclosing);
        foreach (var part in Combined.SelectMany(keyword => Items(schema[keyword])))
            AddSchema(path, part, enclosing);
    }
}
