using System.CommandLine;

namespace SozMap.Cli.Web;

internal static class WebCommands
{
    public static IEnumerable<Command> All() => [];
}
