using SozMap.Contracts;

namespace SozMap.Reporting.Web;

/// <summary>Words settings as the web app's forms show them.</summary>
internal static class FormWording
{
    /// <summary>The labels in SettingsForm.tsx and UploadPage.tsx.</summary>
    public static IReadOnlyDictionary<string, string> Labels { get; } =
        new Dictionary<string, string>
        {
            [SettingName.Bad] = "Bad channels or contacts",
            [SettingName.Grid] = "Grid",
            [SettingName.Montage] = "Montage",
            [SettingName.Include] = "Analyse only",
            [SettingName.Exclude] = "Time to leave out",
            [SettingName.Detectors] = "Detectors and thresholds",
            [SettingName.Seizure] = "Seizure onsets",
            [SettingName.Baseline] = "Baselines",
            [SettingName.ChannelOnset] = "Channel onsets",
            [SettingName.Soz] = "Your seizure-onset zone",
            [SettingName.T1] = "T1 MRI",
            [SettingName.Atlas] = "Atlas",
            [SettingName.Names] = "Atlas names",
            [SettingName.Plan] = "Planned trajectories",
        };

    /// <summary>Their options have no place in the forms, not even among every setting as JSON.</summary>
    private static readonly string[] Commands = ["analyze", "localize", "convert", "export", "cohort", "submit"];

    public static string Of(string message) => SettingName.Word(message, WordOf);

    private static string WordOf(string name)
    {
        if (Labels.TryGetValue(name, out var label))
            return $"“{label}”";
        var key = SettingName.KeyOf(name);
        return Commands.Contains(key.Split('.')[0]) ? $"the command line's {CommandLineWording.FlagOf(name)}" : key;
    }
}
