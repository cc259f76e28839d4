using System.CommandLine;

namespace SozMap.Cli.Web;

/// <summary>The operator's commands for the web app. They work on the store itself, as `admin` does.</summary>
internal static class WebCommands
{
    public static IEnumerable<Command> All() =>
        [AccountCommands.Create(), NoticeCommands.Create(), AuditCommand.Create()];
}
