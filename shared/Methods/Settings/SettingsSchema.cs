using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods;

/// <summary>One value that a user can set.</summary>
/// <param name="Key">Such as `detection.staba.peaks`.</param>
/// <param name="Property">Where it is declared.</param>
/// <param name="Value">In the settings that were asked about.</param>
public sealed record Setting(string Key, PropertyInfo Property, object? Value)
{
    public double? Least => Range is { } range ? Convert.ToDouble(range.Minimum, null) : null;

    public double? Most => Range is { } range ? Convert.ToDouble(range.Maximum, null) : null;

    private RangeAttribute? Range => Property.GetCustomAttribute<RangeAttribute>();
}

/// <summary>
/// The shape of the settings with every method's section in its place, for files, forms and the manual.
/// </summary>
public static class SettingsSchema
{
    /// <summary>Our JSON dialect, in which a group of settings has a typed property for each of its methods.</summary>
    public static JsonSerializerOptions JsonOptions =>
        field ??= new(Json.Options)
        {
            TypeInfoResolver = Json.Options.TypeInfoResolver!.WithAddedModifier(AddSections),
        };

    /// <summary>Every setting of a group and of the groups within it.</summary>
    public static IEnumerable<Setting> List(ISettings group, string path = "") =>
        Groups(group, path).SelectMany(one => Own(one.Group, one.Path));

    /// <summary>A group, and those within it, each with its key.</summary>
    internal static IEnumerable<(string Path, ISettings Group)> Groups(ISettings group, string path)
    {
        List<(string Path, ISettings Group)> found = [(path, group)];
        foreach (var property in Settable(group))
        {
            if (property.PropertyType.IsAssignableTo(typeof(ISettings)) && property.GetValue(group) is ISettings inner)
                found.AddRange(Groups(inner, KeyOf(path, property)));
        }
        foreach (var method in MethodsOf(group.GetType()))
            found.AddRange(Groups(MethodSettings.SectionOf((IMethodGroup)group, method), method.SettingsPath));
        return found;
    }

    internal static IEnumerable<Setting> Own(ISettings group, string path) =>
        Settable(group)
            .Where(property => !property.PropertyType.IsAssignableTo(typeof(ISettings)))
            .Select(property => new Setting(KeyOf(path, property), property, property.GetValue(group)));

    private static IEnumerable<PropertyInfo> Settable(ISettings group) =>
        group
            .GetType()
            .GetProperties()
            .Where(property => property.CanWrite && property.Name != nameof(IMethodGroup.Sections));

    private static string KeyOf(string path, PropertyInfo property) =>
        $"{path}.{JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name)}".TrimStart('.');

    private static IEnumerable<Method> MethodsOf(Type group)
    {
        if (!group.IsAssignableTo(typeof(IMethodGroup)))
            return [];
        var defaults = new AnalysisSettings();
        return MethodList.All.Where(method => MethodSettings.GroupOf(defaults, method.Group)?.GetType() == group);
    }

    private static void AddSections(JsonTypeInfo type)
    {
        if (type.Properties.FirstOrDefault(property => property.IsExtensionData) is not { Set: { } setSections } bag)
            return;
        type.Properties.Remove(bag);
        foreach (var method in MethodsOf(type.Type))
        {
            var property = type.CreateJsonPropertyInfo(method.SettingsType, method.Section);
            property.IsSetNullable = false;
            property.Get = group => MethodSettings.SectionOf((IMethodGroup)group, method);
            property.Set = (group, section) =>
                setSections(
                    group,
                    new Dictionary<string, JsonElement>(((IMethodGroup)group).Sections ?? [])
                    {
                        [method.Section] = JsonElement.Parse(Json.ToBytes(section)),
                    }
                );
            type.Properties.Add(property);
        }
    }
}
