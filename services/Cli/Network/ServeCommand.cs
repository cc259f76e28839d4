using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SozMap.Contracts;
using SozMap.Formats;
using SozMap.Hosting;
using SozMap.Storage;

namespace SozMap.Cli.Network;

internal static class ServeCommand
{
    public static Command Create()
    {
        var data = new DataFlag();
        var api = new Option<string>("--api")
        {
            HelpName = "URL",
            Description = $"Where to listen for sites. [default: http://127.0.0.1:{ServerOptions.ApiPort}]",
        };
        var web = new Option<string>("--web")
        {
            HelpName = "URL",
            Description = $"Where to listen for browsers. [default: http://127.0.0.1:{ServerOptions.WebPort}]",
        };
        var command = new Command(
            "serve",
            "Runs all services and the web app in one process. Give --data a result folder to review it."
        )
        {
            data.Option,
            api,
            web,
        };
        command.SetAction(
            (call, cancellation) => RunAsync(data, call, call.GetValue(api), call.GetValue(web), cancellation)
        );
        return command;
    }

    private static async Task RunAsync(
        DataFlag data,
        ParseResult call,
        string? api,
        string? web,
        CancellationToken cancellation
    )
    {
        var options = data.Read(call);
        options = options with
        {
            RabbitMq = null,
            Api = Address("--api", api) ?? options.Api ?? ServerOptions.Loopback(ServerOptions.ApiPort),
            Web = Address("--web", web) ?? options.Web ?? ServerOptions.Loopback(ServerOptions.WebPort),
        };
        if (call.GetValue(data.Option) is { } folder && !Directory.Exists(folder))
            Terminal.Warn(
                $"{folder} does not exist, so it becomes a new, empty store. "
                    + "To review an analysis, give its result folder."
            );
        IServiceModule[] modules =
        [
            new Ingestion.IngestionModule(),
            new Denoising.DenoisingModule(),
            new Detection.DetectionModule(),
            new Ictal.IctalModule(),
            new Localization.LocalizationModule(),
            new SozStatistics.SozStatisticsModule(),
            new Reporting.ReportingModule(),
        ];
        using var files = new RememberedFiles();
        await using var app = await ServiceHost.StartAsync(
            options,
            modules,
            builder =>
                builder.Services.AddSingleton(services => new SampleStore(
                    services.GetRequiredService<IArtefactStore>(),
                    files
                )),
            cancellation
        );
        var ports = app.Services.GetRequiredService<Ports>();
        Console.WriteLine($"Store: {(options.MongoDb is null ? Path.GetFullPath(options.DataFolder!) : "MongoDB")}");
        Console.WriteLine($"Web app: {ports.AddressOf(Port.Web)}");
        Console.WriteLine(
            "Send recordings with: sozmap submit FILE --patient ID --server "
                + $"{ports.AddressOf(Port.Api)!.GetLeftPart(UriPartial.Authority)}"
        );
        await app.WaitForShutdownAsync(cancellation);
    }

    private static Uri? Address(string option, string? text) =>
        text is null ? null
        : Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https" ? address
        : throw new InputException($"{option} '{text}' is not an address like http://127.0.0.1:8080.");
}
