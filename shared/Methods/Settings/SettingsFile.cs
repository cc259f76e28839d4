using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using SozMap.Contracts;
using SozMap.Tables;

namespace SozMap.Methods;

/// <summary>
/// Settings as JSON with comments. The file names only what differs from the defaults, and every key must be known.
/// </summary>
public static class SettingsFile
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    /// <summary>
    /// Checks keys and kinds of value. Ranges are the settings' own to check, once flags have been applied.
    /// </summary>
    public static T Read<T>(string path)
        where T : new() => Parse(TextFile.Read(path), path, new T());

    /// <param name="json">The settings.</param>
    /// <param name="name">What messages call them.</param>
    /// <param name="defaults">Supplies whatever is not named.</param>
    public static T Parse<T>(string json, string name, T defaults)
    {
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            List<string> problems = [];
            var merged = Merge(
                JsonSerializer.SerializeToNode(defaults, SettingsSchema.JsonOptions),
                document.RootElement,
                typeof(T),
                "",
                typeof(T),
                problems
            );
            return problems.Count == 0 && merged.Deserialize<T>(SettingsSchema.JsonOptions) is { } settings
                ? settings
                : throw new InputException(
                    string.Join(Environment.NewLine, problems.Take(20).Select(problem => $"{name}: {problem}"))
                );
        }
        catch (JsonException error) when (error.Path is null)
        {
            var line = json.Split('\n').ElementAtOrDefault((int)(error.LineNumber ?? 0))?.Trim();
            throw new InputException(
                string.IsNullOrWhiteSpace(json)
                    ? $"{name} is empty. Write {{}} for the defaults."
                    : $"{name}, line {error.LineNumber + 1}: this is not valid JSON: "
                        + $"{Wording.Short(line ?? "")} (check straight double quotes, commas, closing braces, "
                        + "decimal points, and // before comments).",
                error
            );
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"{name}: {error.Message} Correct it.", error);
        }
    }

    private static JsonNode? Merge(
        JsonNode? defaults,
        JsonElement given,
        Type type,
        string key,
        Type root,
        List<string> problems
    )
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var info = SettingsSchema.JsonOptions.GetTypeInfo(type);
        if (Expected(info, given) is { } expected)
        {
            problems.Add(
                $"{(key.Length > 0 ? key : "the file")} must be {expected}, "
                    + $"not {Wording.Short(given.GetRawText().ReplaceLineEndings(" "))}."
            );
            return null;
        }
        if (
            given.ValueKind == JsonValueKind.String
            && given.GetRawText().Contains(TextFile.Unreadable, StringComparison.Ordinal)
        )
            problems.Add($"{key} {TextFile.UnreadableAdvice}");
        if (info is { Kind: JsonTypeInfoKind.Enumerable, ElementType: { } element })
            return new JsonArray([
                .. given
                    .EnumerateArray()
                    .Select((item, index) => Merge(null, item, element, $"{key}[{index + 1}]", root, problems)),
            ]);
        if (info.Kind != JsonTypeInfoKind.Object)
            return JsonNode.Parse(given.GetRawText(), null, Lenient);
        var result = defaults?.DeepClone() as JsonObject ?? [];
        HashSet<string> seen = [];
        foreach (var member in given.EnumerateObject().Where(member => member.Name != "$schema"))
        {
            var path = key.Length > 0 ? $"{key}.{member.Name}" : member.Name;
            if (!seen.Add(member.Name))
                problems.Add($"{path} is given twice. Keep one.");
            else if (Settable(type).FirstOrDefault(property => property.Name == member.Name) is not { } property)
                problems.Add($"there is no setting '{Wording.Short(path)}'. {Suggest(member.Name, type, root)}");
            else if (member.Value.ValueKind == JsonValueKind.Null && property.IsSetNullable)
                result[member.Name] = null;
            else
                result[member.Name] = Merge(
                    result[member.Name],
                    member.Value,
                    property.PropertyType,
                    path,
                    root,
                    problems
                );
        }
        problems.AddRange(
            Settable(type)
                .Where(property =>
                    (
                        property.IsRequired
                        || property.AssociatedParameter is { HasDefaultValue: false, IsMemberInitializer: false }
                        || type.IsValueType
                    ) && !result.ContainsKey(property.Name)
                )
                .Select(property => $"{key} needs '{property.Name}' too.")
        );
        return result;
    }

    private static string? Expected(JsonTypeInfo info, JsonElement given)
    {
        var type = info.Type;
        var kind = given.ValueKind;
        if (type.IsEnum)
        {
            var words = Enum.GetNames(type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName).ToList();
            return kind == JsonValueKind.String && words.Contains(given.GetString(), StringComparer.OrdinalIgnoreCase)
                ? null
                : $"one of {string.Join(", ", words)}";
        }
        return info.Kind switch
        {
            JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary => kind == JsonValueKind.Object
                ? null
                : "a group in braces, with keys such as "
                    + $"{Wording.Some(Settable(type).Select(property => property.Name).Take(3))}",
            JsonTypeInfoKind.Enumerable => kind == JsonValueKind.Array ? null : "a list in square brackets",
            _ when type == typeof(bool) => kind is JsonValueKind.True or JsonValueKind.False
                ? null
                : "true or false, without quotes",
            _ when type == typeof(int) => kind == JsonValueKind.Number && given.TryGetInt32(out _)
                ? null
                : "a whole number, without quotes or a point",
            _ when type == typeof(double) || type == typeof(float) => kind == JsonValueKind.Number
            && double.IsFinite(given.GetDouble())
                ? null
                : "a number, without quotes",
            _ when type == typeof(string) => kind == JsonValueKind.String ? null : "text in double quotes",
            _ => kind == JsonValueKind.Null ? "a value" : null,
        };
    }

    private static IEnumerable<JsonPropertyInfo> Settable(Type type) =>
        SettingsSchema
            .JsonOptions.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type)
            .Properties.Where(property => property.Set is not null || property.AssociatedParameter is not null);

    /// <summary>A near key beside it, else the same key in another group.</summary>
    private static string Suggest(string typed, Type type, Type root)
    {
        var siblings = Settable(type).Select(property => property.Name).ToList();
        var all = Paths(root, "", 0).ToList();
        var elsewhere = all.Where(path => path.Name == typed || path.Full == typed)
            .Select(path => path.Full)
            .FirstOrDefault();
        if (elsewhere is null && Wording.DidYouMean(typed, siblings) is [_, .. var suggestion])
            return suggestion;
        elsewhere ??= Wording.Nearest(typed, all.Select(path => path.Name)) is { } near
            ? all.Find(path => path.Name == near).Full
            : null;
        return elsewhere is null
            ? $"The keys here are {Wording.Some(siblings)}."
            : $"Did you mean '{elsewhere}'? Each dot stands for a group in braces.";
    }

    private static IEnumerable<(string Name, string Full)> Paths(Type type, string prefix, int depth) =>
        depth > 5
            ? []
            : Settable(type)
                .SelectMany(property =>
                    Paths(property.PropertyType, $"{prefix}{property.Name}.", depth + 1)
                        .Prepend((property.Name, prefix + property.Name))
                );
}
