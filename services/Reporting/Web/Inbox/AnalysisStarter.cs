using System.Text.Json;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Hosting;
using SozMap.Reporting.Web.Anatomy;
using SozMap.Tables;

namespace SozMap.Reporting.Web.Inbox;

/// <param name="Id">Of the analysis or localization. The same request always gets the same one.</param>
internal sealed record Started(string Id);

/// <summary>Starts an analysis from settings that a user edited. What can be refused is refused while the form is still open.</summary>
internal sealed class AnalysisStarter(Submissions submissions, PatientContacts patients)
{
    /// <summary>As `--settings` takes them, without the contacts and their pictures, which no form edits.</summary>
    public static JsonElement Editable(AnalysisSettings settings)
    {
        var all = JsonSerializer.SerializeToNode(settings, Json.Options)!.AsObject();
        all.Remove("anatomy");
        return JsonSerializer.SerializeToElement(all);
    }

    /// <summary>Whatever the changes don't name stays as in the basis.</summary>
    public async Task<Started> StartAsync(Analysis basis, JsonElement changes, CancellationToken cancellation)
    {
        var settings = SettingsFile.Parse(changes.GetRawText(), "The settings", basis.Settings);
        settings.Validate();
        var contacts = basis
            .Recordings.SelectMany(entry => entry.Info.Channels)
            .SelectMany(channel => channel.Pair ?? [channel.Name])
            .ToHashSet(ContactName.Comparer);
        settings = settings with
        {
            Statistics = settings.Statistics with
            {
                Soz = Known(settings.Statistics.Soz),
                Resected = Known(settings.Statistics.Resected),
            },
            Cleaning = settings.Cleaning with
            {
                Bad = Known(settings.Cleaning.Bad.Except(basis.Settings.Cleaning.Bad))
                    .Union(settings.Cleaning.Bad.Intersect(basis.Settings.Cleaning.Bad))
                    .ToList(),
            },
        };
        Seizures.Find(basis.Recordings, settings);
        settings = await patients.AddToAsync(settings, basis.Ref, contacts, cancellation);
        var analysis = Analysis.Create(
            basis.Ref.Site,
            basis.Ref.Patient,
            settings,
            basis.Recordings,
            basis.Warnings
        ) with
        {
            Simulated = basis.Simulated,
        };
        await submissions.SubmitAsync(analysis, cancellation);
        return new(analysis.Ref.Id);

        List<string> Known(IEnumerable<string> typed)
        {
            var names = typed.SelectMany(NameList.Parse).ToList();
            return
                names.SelectMany(ContactName.Contacts).FirstOrDefault(contact => !contacts.Contains(contact))
                    is { } unknown
                ? throw new InputException(
                    $"These recordings have no contact '{Wording.Short(unknown)}'.{Wording.DidYouMean(unknown, contacts)} Correct the name, or leave it out."
                )
                : names;
        }
    }
}
