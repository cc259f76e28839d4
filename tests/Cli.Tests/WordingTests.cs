using System.Text.Json.Nodes;
using SozMap.Contracts;

namespace SozMap.Cli.Tests;

public class WordingTests
{
    [Fact]
    public async Task Every_name_is_a_real_setting_and_is_worded_as_a_real_flag()
    {
        var settings = JsonNode.Parse((await Sozmap.RunAsync("settings")).Output).AsObject();
        foreach (var group in SettingName.All().GroupBy(name => SettingName.KeyOf(name).Split('.')[0]))
        {
            var isInSettings = settings.ContainsKey(group.Key);
            var help = (await Sozmap.RunAsync(isInSettings ? "analyze" : group.Key, "--help")).Output;
            Assert.All(group, name => Assert.Contains($"  {CommandLineWording.FlagOf(name)} ", help));
            if (isInSettings)
                Assert.All(group, name => Assert.True(Holds(settings, SettingName.KeyOf(name)), name));
        }
    }

    [Theory]
    [InlineData($"Give {SettingName.Seizure} or {SettingName.AgeMonths}.", "Give --seizure or --age-months.")]
    [InlineData($"The setting {SettingName.Mains} is 7.", "The setting cleaning.mains_hz (--line) is 7.")]
    [InlineData("The note `night.edf` stays.", "The note `night.edf` stays.")]
    public void The_command_line_words_settings_as_flags(string message, string worded) =>
        Assert.Equal(worded, CommandLineWording.Of(message));

    private static bool Holds(JsonObject settings, string key) =>
        key.Split('.', 2) is [var group, var rest]
            ? Holds(settings[group].AsObject(), rest)
            : settings.ContainsKey(key);
}
