using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods;

/// <summary>Reads and replaces a method's own section of the settings.</summary>
public static class MethodSettings
{
    /// <summary>Detectors ask once for each channel.</summary>
    private static readonly ConditionalWeakTable<IMethodGroup, ConcurrentDictionary<Type, object>> Parsed = [];

    public static TSettings Of<TSettings>(this AnalysisSettings settings)
        where TSettings : ISettings => (TSettings)settings.Of(OwnerOf(typeof(TSettings)));

    public static ISettings Of(this AnalysisSettings settings, Method method) =>
        GroupOf(settings, method.Group) is { } group ? SectionOf(group, method) : settings.Pulses;

    public static AnalysisSettings With(this AnalysisSettings settings, ISettings section)
    {
        var method = OwnerOf(section.GetType());
        var sections = new Dictionary<string, JsonElement>(GroupOf(settings, method.Group)?.Sections ?? [])
        {
            [method.Section] = JsonElement.Parse(Json.ToBytes(section)),
        };
        return method.Group switch
        {
            SettingsGroup.Detection => settings with { Detection = settings.Detection with { Sections = sections } },
            SettingsGroup.Ictal => settings with { Ictal = settings.Ictal with { Sections = sections } },
            SettingsGroup.Survey => settings with { Survey = settings.Survey with { Sections = sections } },
            SettingsGroup.Markers => settings with { Markers = settings.Markers with { Sections = sections } },
            _ => settings with { Pulses = (PulseSettings)section },
        };
    }

    /// <summary>
    /// With every section written out in the list's order, so that no later default changes its meaning.
    /// </summary>
    public static AnalysisSettings WithAllSections(this AnalysisSettings settings)
    {
        var bare = settings with
        {
            Detection = settings.Detection with { Sections = null },
            Ictal = settings.Ictal with { Sections = null },
            Survey = settings.Survey with { Sections = null },
            Markers = settings.Markers with { Sections = null },
        };
        foreach (var method in MethodList.All)
            bare = bare.With(settings.Of(method));
        return bare;
    }

    internal static IMethodGroup? GroupOf(AnalysisSettings settings, SettingsGroup group) =>
        group switch
        {
            SettingsGroup.Detection => settings.Detection,
            SettingsGroup.Ictal => settings.Ictal,
            SettingsGroup.Survey => settings.Survey,
            SettingsGroup.Markers => settings.Markers,
            _ => null,
        };

    internal static ISettings SectionOf(IMethodGroup group, Method method) =>
        (ISettings)Parsed.GetOrCreateValue(group).GetOrAdd(method.SettingsType, type => Parse(group, method));

    private static object Parse(IMethodGroup group, Method method)
    {
        if (group.Sections is null || !group.Sections.TryGetValue(method.Section, out var section))
            return Activator.CreateInstance(method.SettingsType)!;
        try
        {
            var json = new Utf8JsonReader(System.Runtime.InteropServices.JsonMarshal.GetRawUtf8Value(section));
            json.Read();
            return Json.Read(ref json, method.SettingsType) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"The settings under {method.SettingsPath} are not understood: {error.Message} Correct them.",
                error
            );
        }
    }

    private static Method OwnerOf(Type type) => MethodList.All.First(method => method.SettingsType == type);
}
