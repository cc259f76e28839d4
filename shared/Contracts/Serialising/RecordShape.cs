using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SozMap.Contracts.Serialising;

/// <summary>
/// A property, reached through its field where it has one: calling accessors by reflection makes the runtime compile a
/// stub for each.
/// </summary>
internal sealed record Member(PropertyInfo Property, string Name, FieldInfo? Field, bool IsRequired)
{
    /// <summary>
    /// It holds the properties that the record does not declare. Its type tells, as reading attributes is slow.
    /// </summary>
    public bool IsExtensionData { get; } = Property.PropertyType == typeof(Dictionary<string, JsonElement>);

    public bool IsOmittedWhenNull { get; } = Property.IsDefined(typeof(JsonIgnoreAttribute));

    public object? Get(object owner) => Field is null ? Property.GetValue(owner) : Field.GetValue(owner);

    public void Set(object owner, object? value)
    {
        if (Field is null)
            Property.SetValue(owner, value);
        else
            Field.SetValue(owner, value);
    }
}

/// <summary>
/// The properties and the constructor that <see cref="Json.Options"/> would use for one of our own types.
/// </summary>
internal sealed class RecordShape
{
    private static readonly ConcurrentDictionary<Type, RecordShape?> Known = new();

    private RecordShape(Type type)
    {
        var anonymous = IsAnonymous(type);
        Members =
        [
            .. from property in type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            where property.GetIndexParameters().Length == 0 && !IsIgnored(property)
            where
                anonymous
                || property.GetSetMethod() is not null
                || (
                    property.PropertyType != typeof(string) && property.PropertyType.IsAssignableTo(typeof(IEnumerable))
                )
            select new Member(
                property,
                JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name),
                FieldOf(property),
                property.IsDefined(typeof(RequiredMemberAttribute))
            ),
        ];
        Constructor =
            !type.IsValueType && type.GetConstructor([]) is null && type.GetConstructors() is [var only] ? only : null;
        Parameters = Constructor?.GetParameters() ?? [];
        Arguments = new int[Parameters.Length];
        for (var i = 0; i < Arguments.Length; i++)
            Arguments[i] = Array.FindIndex(Members, member =>
                member.Property.Name.Equals(Parameters[i].Name, StringComparison.OrdinalIgnoreCase)
            );
    }

    public Member[] Members { get; }

    /// <summary>Null when the type is made without arguments.</summary>
    public ConstructorInfo? Constructor { get; }

    public ParameterInfo[] Parameters { get; }

    /// <summary>For each parameter, the index of its member.</summary>
    public int[] Arguments { get; }

    /// <summary>Null for a type that is not plainly ours, which is left to the serializer.</summary>
    public static RecordShape? Of(Type type) =>
        Known.GetOrAdd(type, static type =>
            (IsAnonymous(type) || type.Namespace?.StartsWith("SozMap.", StringComparison.Ordinal) == true)
            && (type.BaseType == typeof(object) || type.BaseType == typeof(ValueType))
            && !type.IsAbstract
            && !type.IsAssignableTo(typeof(IEnumerable))
                ? new(type)
                : null
        );

    private static bool IsIgnored(PropertyInfo property) =>
        property.IsDefined(typeof(JsonIgnoreAttribute))
        && property.GetCustomAttribute<JsonIgnoreAttribute>()!.Condition != JsonIgnoreCondition.WhenWritingNull;

    private static bool IsAnonymous(Type type) => type.Name.Contains("AnonymousType", StringComparison.Ordinal);

    private static FieldInfo? FieldOf(PropertyInfo property) =>
        property.GetMethod?.IsDefined(typeof(CompilerGeneratedAttribute)) == true
        && property.SetMethod?.IsDefined(typeof(CompilerGeneratedAttribute)) != false
            ? property.DeclaringType!.GetField(
                $"<{property.Name}>k__BackingField",
                BindingFlags.NonPublic | BindingFlags.Instance
            )
            : null;
}
