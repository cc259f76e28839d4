namespace SozMap.Contracts.Settings;

/// <summary>The wording of settings' problems.</summary>
public static class Require
{
    public static IEnumerable<string> Between(string key, double value, double low, double high) =>
        value >= low && value <= high
            ? []
            : [$"The setting {SettingName.Of(key)} is {value}. Give a value from {low} to {high}."];

    public static IEnumerable<string> Rising(string key, Band band) =>
        band.LowHz >= 1 && band.HighHz >= band.LowHz + 1 && band.HighHz < Limits.RateHz / 2
            ? []
            :
            [
                $"{SettingName.Of(key)} is {band}, which is no band. "
                    + "Give the low edge first, at least 1 Hz, and then a higher one, such as 80-250.",
            ];
}
