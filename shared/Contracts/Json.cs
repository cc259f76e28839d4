using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace SozMap.Contracts;

/// <summary>The one JSON dialect of artefacts and settings: snake_case names, kebab-case enum values.</summary>
public static class Json
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepAnonymousProperties } },
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static byte[] ToBytes<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Parse<T>(ReadOnlySpan<byte> utf8) =>
        JsonSerializer.Deserialize<T>(utf8, Options) ?? throw new JsonException($"A stored {typeof(T).Name} is null.");

    /// <summary>96 bits of the SHA-256 of a value's JSON, in hexadecimal: a key that follows from its inputs.</summary>
    public static string Digest<T>(T value) => Convert.ToHexStringLower(SHA256.HashData(ToBytes(value)), 0, 12);

    /// <summary>Every property of an anonymous type is read-only: ignored, they would give different inputs one digest.</summary>
    private static void KeepAnonymousProperties(JsonTypeInfo type)
    {
        if (!type.Type.Name.Contains("AnonymousType", StringComparison.Ordinal))
            return;
        foreach (var property in type.Properties)
            property.ShouldSerialize = (_, _) => true;
    }
}
