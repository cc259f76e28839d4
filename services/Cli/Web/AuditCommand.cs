using System.CommandLine;
using System.Globalization;
using SozMap.Formats;
using SozMap.Reporting.Web.Access;
using SozMap.Storage;
using SozMap.Tables;

namespace SozMap.Cli.Web;

internal static class AuditCommand
{
    public static Command Create()
    {
        var commands = new StoreCommands();
        var site = new Argument<string?>("SITE")
        {
            Description = "Without it, signing in and out.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        return commands.Acting(
            new("audit", "Prints the web app's audit log as a table, newest first.") { site, commands.Data },
            (call, store, cancellation) => PrintAsync(store, call.GetValue(site), cancellation)
        );
    }

    private static async Task PrintAsync(IArtefactStore store, string? site, CancellationToken cancellation)
    {
        var log = site is null ? AuditLog.Server : await StoreCommands.SiteAsync(store, site, cancellation);
        await using var output = Console.OpenStandardOutput();
        using var table = new TsvWriter(output, "at", "user", "name", "action", "status", "patient", "path");
        for (
            string? after = null;
            await new AuditLog(store).ReadAsync(log, after, 1000, cancellation) is [.., var last] page;
            after = last.Key
        )
        {
            foreach (var (_, entry) in page)
            {
                table
                    .Text(entry.At.UtcDateTime.ToString("O", CultureInfo.InvariantCulture))
                    .Text(entry.User)
                    .Text(entry.Name)
                    .Text(entry.Action)
                    .Whole(entry.Status)
                    .Text(entry.Patient)
                    .Text(entry.Path)
                    .EndRow();
            }
        }
    }
}
