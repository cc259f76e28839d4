using System.CommandLine;

namespace SozMap.Cli.Files;

internal static class FileCommands
{
    public static IEnumerable<Command> All() =>
        [
            InfoCommand.Create(),
            new ConvertCommand(),
            new ExportCommand(),
            RecordingsCommand.Create(),
            CorrelateCommand.Create(),
        ];
}
