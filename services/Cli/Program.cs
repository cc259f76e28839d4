using System.CommandLine;
using SozMap.Cli;
using SozMap.Cli.Analyze;
using SozMap.Cli.Demo;
using SozMap.Cli.Files;
using SozMap.Cli.Localize;
using SozMap.Cli.Network;
using SozMap.Cli.Statistics;
using SozMap.Cli.Web;

using var profile = StartProfile.For(args);
var root = new RootCommand(
    "Maps the seizure-onset zone from intracranial EEG, CT and MRI. For research: not a medical device."
);
Command[] commands =
[
    .. DemoCommands.All(),
    .. AnalyzeCommands.All(),
    .. FileCommands.All(),
    .. StatisticsCommands.All(),
    .. LocalizeCommands.All(),
    .. NetworkCommands.All(),
    .. WebCommands.All(),
];
foreach (var command in commands)
    root.Subcommands.Add(command);
var code = await Terminal.RunAsync(root, args);
profile?.IsWhole = code == 0;
return code;
