using System.CommandLine;
using SozMap.Contracts.Settings;

namespace SozMap.Cli.Analyze;

/// <summary>Refuses an option of an analysis that the others leave without effect. A settings file may hold unused values.</summary>
internal static class IdleOptions
{
    public static void Refuse(ParseResult call, AnalysisSettings settings)
    {
        var detectors = settings.Detection.Chosen();
        if (!detectors.Contains("ecog-spikes"))
            Refuse(
                call,
                "changes only the detector ecog-spikes, which is not chosen. Add it to --detectors, or change the thresholds of spikes in --settings.",
                "--spike-threshold",
                "--artefact-threshold"
            );
        if (detectors.All(detector => detector is "spikes" or "ecog-spikes"))
            Refuse(
                call,
                "is for HFO detectors, and none is chosen. Add one to --detectors, or leave it out.",
                "--band"
            );
        if (!settings.Cleaning.Denoise && settings.Cleaning.MainsHz is not null)
            Refuse(call, "says where to notch, and --no-denoise notches nothing. Leave one out.", "--line");
        if (settings.Ictal.Seizures is [var only] && only.Trim().Equals("none", StringComparison.OrdinalIgnoreCase))
            Refuse(
                call,
                "is for seizures, and --seizure none leaves them out. Leave one out.",
                "--baseline",
                "--postictal"
            );
    }

    private static void Refuse(ParseResult call, string why, params string[] names) =>
        UnusedOptions.Refuse(
            call,
            why,
            call.CommandResult.Command.Options.Where(option => names.Contains(option.Name))
        );
}
