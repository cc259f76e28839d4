using System.CommandLine;
using SozMap.Cases;
using SozMap.Cli.Network;
using SozMap.Contracts;
using SozMap.Hosting;
using SozMap.Storage;

namespace SozMap.Cli.Web;

/// <summary>Makes commands that act on a server's store.</summary>
internal sealed class StoreCommands
{
    private readonly DataFlag data = new();

    public Option Data => data.Option;

    /// <summary>A laptop's site exists without having been added.</summary>
    public static async Task<string> SiteAsync(IArtefactStore store, string site, CancellationToken cancellation) =>
        site == Names.LocalSite ? site : (await new Sites(store).GetAsync(site, cancellation)).Name;

    public Command Acting(Command command, Func<ParseResult, IArtefactStore, CancellationToken, Task> act)
    {
        command.SetAction(
            async (call, cancellation) =>
            {
                var options = data.Read(call);
                if (options.MongoDb is null && !File.Exists(ServerOptions.StorePath(options.DataFolder!)))
                    throw new InputException(
                        $"{options.DataFolder} holds no store. "
                            + $"Give the server's folder with --data, or set {Variables.MongoDb}."
                    );
                using var store = options.OpenStore();
                await act(call, store, cancellation);
            }
        );
        return command;
    }
}
