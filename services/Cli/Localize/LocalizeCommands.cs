using System.CommandLine;

namespace SozMap.Cli.Localize;

internal static class LocalizeCommands
{
    public static IEnumerable<Command> All() => [];
}
