using System.CommandLine;
using SozMap.Contracts;
using SozMap.Formats;
using SozMap.Hosting;

namespace SozMap.Cli.Network;

/// <summary>Finds a server's store, in the same way for `serve` and for the operator's commands.</summary>
internal sealed class DataFlag
{
    public Option<string> Option { get; } =
        new("--data")
        {
            HelpName = "DIR",
            Description =
                "The folder of the store. Default: "
                + $"{Variables.MongoDb}, {Variables.Data}, or a folder in your profile.",
            Recursive = true,
        };

    public ServerOptions Read(ParseResult call)
    {
        var options = ServerOptions.Read(Environment.GetEnvironmentVariable);
        if (call.GetValue(Option) is not { } folder)
            return options.MongoDb is null
                ? options with
                {
                    DataFolder = options.DataFolder ?? UserState.Private("server"),
                }
                : options;
        return string.IsNullOrWhiteSpace(folder) || File.Exists(folder)
            ? throw new InputException($"--data '{folder}' is no folder. Name a folder for the server's store.")
            : options with
            {
                DataFolder = folder,
                MongoDb = null,
            };
    }
}
