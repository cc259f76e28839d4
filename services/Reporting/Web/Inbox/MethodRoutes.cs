using System.Text.Json;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;
using SozMap.Methods;

namespace SozMap.Reporting.Web.Inbox;

/// <summary>
/// One of a method's settings. A bound is null where there is none, or where another setting gives it.
/// </summary>
internal sealed record SettingDescription(string Key, JsonElement Default, double? Least, double? Most);

/// <summary>A method as it describes itself, with its default settings.</summary>
internal sealed record MethodDescription(
    string Name,
    int Version,
    string Title,
    string Kind,
    MethodScope Scope,
    string? Citation,
    bool IsDefault,
    string Description,
    IReadOnlyList<SettingDescription> Settings
);

internal static class MethodRoutes
{
    public static List<MethodDescription> List() => [.. MethodList.All.Select(Describe)];

    private static MethodDescription Describe(Method method)
    {
        var defaults = new AnalysisSettings();
        var settings = SettingsSchema.List(defaults.Of(method), method.SettingsPath);
        return new(
            method.Name,
            method.Version,
            method.Title,
            KindOf(method),
            method.Scope,
            method.Citation,
            method.IsChosen(defaults),
            method.Describe(defaults),
            [.. settings.Select(Describe)]
        );
    }

    private static SettingDescription Describe(Setting setting) =>
        new(setting.Key, JsonElement.Parse(Json.ToBytes(setting.Value)), setting.Least, setting.Most);

    private static string KindOf(Method method) =>
        method switch
        {
            DetectorMethod => "detector",
            MarkerMethod => "marker",
            IndexMethod => "index",
            SurveyMethod => "survey",
            _ => "other",
        };
}
