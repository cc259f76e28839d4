using System.CommandLine;

namespace SozMap.Cli.Analyze;

internal static class AnalyzeCommands
{
    public static IEnumerable<Command> All() => [];
}
