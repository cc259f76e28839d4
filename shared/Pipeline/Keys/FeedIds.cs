using System.Text.Json;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.Storage;

namespace SozMap.Pipeline;

/// <summary>
/// Finds the feed that a site means. A feed outlives an upgrade, which may add settings and change methods.
/// </summary>
public static class FeedIds
{
    /// <summary>
    /// The id of the feed that this source was opened as, with settings that still mean the same; else a new one.
    /// </summary>
    /// <param name="store">Holds the patient's feeds.</param>
    /// <param name="wanted">The site, the patient, and as id the prefix of every feed's.</param>
    /// <param name="settings">With all sections.</param>
    /// <param name="sourceId">Follows from the recording's first samples.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static async Task<string> FindAsync(
        IArtefactStore store,
        AnalysisRef wanted,
        AnalysisSettings settings,
        string sourceId,
        CancellationToken cancellation
    )
    {
        var fresh = IdOf(wanted, settings, sourceId);
        if (await store.ExistsAsync(Keys.Request(wanted with { Id = fresh }), cancellation))
            return fresh;

        var feeds = $"{Keys.Patient(wanted.Site, wanted.Patient)}analyses/{wanted.Id}";
        await foreach (var rest in store.FoldersAsync(feeds, cancellation))
        {
            var earlier = wanted with { Id = wanted.Id + rest };
            if (await store.FindBlobAsync(Keys.Request(earlier), cancellation) is not { } request)
                continue;
            var storedSettings = JsonElement.Parse(request).GetProperty("settings");
            if (
                IdOf(wanted, storedSettings, sourceId) == earlier.Id
                && MeansTheSame(Json.Parse<Analysis>(request), settings)
            )
                return earlier.Id;
        }
        return fresh;
    }

    /// <summary>Frozen, so that a stored request's own settings always give its id again.</summary>
    private static string IdOf(AnalysisRef wanted, object settings, string sourceId) =>
        wanted.Id
        + Json.Digest(
            new
            {
                MethodsVersion = 1,
                wanted.Site,
                wanted.Patient,
                settings,
                Id = sourceId,
            }
        );

    /// <summary>
    /// A method's new version may come with new defaults, which the site then sends without having chosen them.
    /// </summary>
    private static bool MeansTheSame(Analysis feed, AnalysisSettings settings)
    {
        var stored = feed.Settings.WithAllSections();
        foreach (var method in MethodList.All.Where(method => method.Version != MethodVersions.Planned(feed, method)))
            stored = stored.With(settings.Of(method));
        return Json.Digest(stored) == Json.Digest(settings);
    }
}
