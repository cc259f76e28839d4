using System.CommandLine;

namespace SozMap.Cli.Network;

internal static class NetworkCommands
{
    public static IEnumerable<Command> All() => [];
}
