using System.CommandLine;

namespace SozMap.Cli.Demo;

internal static class DemoCommands
{
    public static IEnumerable<Command> All() => [];
}
