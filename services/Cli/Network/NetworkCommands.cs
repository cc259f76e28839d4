using System.CommandLine;

namespace SozMap.Cli.Network;

internal static class NetworkCommands
{
    public static IEnumerable<Command> All() =>
        [
            ServeCommand.Create(),
            new SubmitCommand().Create(),
            new StreamCommand().Create(),
            new WatchCommand().Create(),
            StatusCommand.Create(),
            Remote.FetchCommand(),
            new AdminCommands().Create(),
        ];
}
