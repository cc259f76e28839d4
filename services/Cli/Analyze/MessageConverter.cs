using System.Text.Json;
using System.Text.Json.Serialization;
using SozMap.Contracts;

namespace SozMap.Cli.Analyze;

/// <summary>Lets the local bus use <see cref="Json"/>, which starts faster than the serializer's own reflection.</summary>
internal sealed class MessageConverter : JsonConverter<object>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.Assembly == typeof(Json).Assembly && typeToConvert.IsClass;

    public override object? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Json.Read(ref reader, typeToConvert);

    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) => Json.Write(writer, value);
}
