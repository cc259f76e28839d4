using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SozMap.Compatibility.Tests;

public sealed partial class CommandLineTests
{
    private const string Heading = "$ sozmap";

    [Fact]
    public async Task Every_command_keeps_its_flags_and_their_choices() =>
        Pins.Check("help.txt", await HelpAsync([]), NamesInHelp);

    [Fact]
    public async Task Every_setting_keeps_its_key() =>
        Pins.Check("settings.json", await Command.RunAsync("settings"), text => JsonFacts.Keys(JsonNode.Parse(text)));

    [Fact]
    public async Task A_released_settings_file_still_sets_every_value()
    {
        var effective = await Command.RunAsync("settings", "--settings", Pins.ReleasedPath("settings.json"));

        Pins.AssertNoneLost(
            "settings.json",
            JsonFacts.Values(JsonNode.Parse(Pins.Released("settings.json"))),
            JsonFacts.Values(JsonNode.Parse(effective))
        );
    }

    /// <summary>Gives the help of a command and of all those under it.</summary>
    private static async Task<string> HelpAsync(string[] command)
    {
        var help = await Command.RunAsync([.. command, "--help"]);
        var text = $"{string.Join(' ', [Heading, .. command])}\n{help}";
        foreach (var row in Pins.Lines(help).SkipWhile(line => line != "Commands:").Skip(1))
            text += await HelpAsync([.. command, Names(row).Last()]);
        return text;
    }

    private static IEnumerable<string> NamesInHelp(string help)
    {
        var command = "";
        var inList = false;
        foreach (var line in Pins.Lines(help))
        {
            if (line.StartsWith(Heading, StringComparison.Ordinal))
                command = line;
            if (!line.StartsWith(' '))
            {
                inList = line is "Options:" or "Commands:";
                continue;
            }
            if (!inList)
                continue;
            var choices = Choices().Match(FirstColumn(line)).Groups[1].Value;
            foreach (var name in Names(line))
            {
                yield return $"{command} {name}";
                foreach (var choice in choices.Split('|', StringSplitOptions.RemoveEmptyEntries))
                    yield return $"{command} {name} {choice}";
            }
        }
    }

    private static string FirstColumn(string row) => row.Trim().Split("  ")[0];

    /// <summary>Gives a row's name and aliases, as in <c>analyse, analyze &lt;PATH&gt;</c>.</summary>
    private static IEnumerable<string> Names(string row) =>
        FirstColumn(row).Split(", ").Select(name => name.Split(' ')[0]);

    [GeneratedRegex(@"<([a-z0-9-]+(?:\|[a-z0-9-]+)+)>")]
    private static partial Regex Choices();
}
