using System.Text.Json.Nodes;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Methods;

namespace SozMap.Cases;

/// <summary>
/// Joins the settings of a case's submissions. A later one changes only what it sets away from the default, so the
/// next file from an agent does not undo a clinician's choice, a plan or the contacts' positions.
/// </summary>
internal static class CaseSettings
{
    /// <summary>Lists of facts about the patient, to which each submission adds.</summary>
    private static readonly HashSet<string> Growing = ["aliases", "bad"];

    /// <summary>Its values belong together: positions, their frame and their pictures.</summary>
    private const string Indivisible = "anatomy";

    public static AnalysisSettings Join(IReadOnlyList<AnalysisSettings> inOrder)
    {
        if (inOrder is [var only])
            return only;
        var defaults = ToNode(new());
        var joined = ToNode(inOrder[0]);
        foreach (var later in inOrder.Skip(1))
            Overlay(joined, ToNode(later), defaults);
        return Json.Parse<AnalysisSettings>(System.Text.Encoding.UTF8.GetBytes(joined.ToJsonString()));
    }

    private static JsonObject ToNode(AnalysisSettings settings) =>
        JsonNode.Parse(Json.ToBytes(settings.WithAllSections()))!.AsObject();

    private static void Overlay(JsonObject joined, JsonObject later, JsonObject defaults)
    {
        foreach (var (name, value) in later)
        {
            if (JsonNode.DeepEquals(value, defaults[name]))
                continue;
            switch (joined[name], value, defaults[name])
            {
                case (JsonObject group, JsonObject changes, JsonObject usual) when name != Indivisible:
                    Overlay(group, changes, usual);
                    break;
                case (JsonArray known, JsonArray more, _) when Growing.Contains(name):
                    foreach (var item in more.Where(item => !known.Any(one => JsonNode.DeepEquals(one, item))))
                        known.Add(item?.DeepClone());
                    break;
                default:
                    joined[name] = value?.DeepClone();
                    break;
            }
        }
    }
}
