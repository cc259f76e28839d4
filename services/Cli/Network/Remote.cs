using System.CommandLine;
using SozMap.Api;
using SozMap.Api.V1;
using SozMap.Cli.Analyze;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Storage;

namespace SozMap.Cli.Network;

/// <summary>Brings a server's results to a folder. Standard output is left to the analysis's id.</summary>
internal static class Remote
{
    public static Option<string> PatientOption() =>
        new("--patient")
        {
            HelpName = "ID",
            Required = true,
            Description = "A pseudonym, such as P-017. The server sees it, so never give a name or a hospital number.",
        };

    public static Option<string> OutOption() =>
        new("--out") { HelpName = "DIR", Description = "Wait for the results, and put them in this folder." };

    public static Command FetchCommand()
    {
        var server = new ServerFlags();
        var output = OutOption();
        var id = new Argument<string?>("ID")
        {
            Description = "What submit, stream or watch printed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var patient = new Option<string>("--patient")
        {
            HelpName = "ID",
            Description = "Get the current report on this patient's whole case, in place of one analysis.",
        };
        var command = new Command(
            "fetch",
            "Gets an analysis's report and tables from a server, waiting for them if need be."
        )
        {
            id,
            patient,
            output,
        };
        output.Required = true;
        server.AddTo(command);
        command.SetAction(
            (call, cancellation) =>
                FetchAsync(
                    server,
                    call,
                    call.GetValue(id),
                    call.GetValue(patient),
                    call.GetRequiredValue(output),
                    cancellation
                )
        );
        return command;
    }

    /// <summary>The id that stands for a patient's current report.</summary>
    public static async Task<string> CaseIdAsync(SiteClient client, string patient, CancellationToken cancellation) =>
        await client.CaseAsync(Names.Patient(patient), update: true, cancellation) is { Report: not null } found
            ? found.Id
            : throw new InputException(
                "Your site has no recording of this patient that counts. Check the pseudonym and the token; "
                    + "'sozmap status' lists your patients' analyses."
            );

    /// <summary>Sends a localization, prints its id and, given a folder, waits for its results.</summary>
    public static Task LocalizeAsync(
        ServerFlags server,
        ParseResult call,
        string patient,
        LocalizationRequest request,
        IReadOnlyDictionary<string, byte[]> images,
        string? output,
        CancellationToken cancellation
    ) => server.UseAsync(call, async client =>
        {
            RequireFolder(output);
            var id = await client.LocalizeAsync(Names.Patient(patient), request, images.Values, cancellation);
            Console.WriteLine(id);
            await CollectAsync(client, id, output, request.Warnings, cancellation);
        });

    /// <summary>A wrong folder should be refused before an upload of hours, not after.</summary>
    public static void RequireFolder(string? output)
    {
        if (output is not null && (string.IsNullOrWhiteSpace(output) || File.Exists(output)))
            throw new InputException($"--out '{output}' is no folder. Name a folder for the results.");
    }

    /// <summary>Does nothing without a folder.</summary>
    public static async Task CollectAsync(
        SiteClient client,
        string id,
        string? output,
        IReadOnlyList<string> said,
        CancellationToken cancellation
    )
    {
        if (output is null)
            return;
        StatusReply status;
        using (var progress = new ProgressBar())
            status = await client.WaitAsync(
                id,
                now =>
                    progress.Show(
                        now.State == State.Receiving ? "Receiving" : "Analysing",
                        now.SegmentsDone / Math.Max(1.0, now.SegmentsTotal)
                    ),
                cancellation
            );
        if (status.State == State.Failed)
            throw Failed(status);
        using var folder = new ResultFolder(output, status.Kind == Kind.Localization ? "localization" : "analysis");

        // A case's id may come to stand for a newer report while the files are fetched.
        await folder.WriteAsync(status.Id, status.Files, (name, file) =>
            client.FetchAsync(status.Id, name, file, cancellation)
        );
        folder.PrintOutcome(said, Console.Error);
    }

    public static Exception Failed(StatusReply status) =>
        status.Failures.FirstOrDefault(failure => failure.InputAtFault) is { } refused
            ? new InputException(refused.Cause)
            : new IOException(
                $"{status.Id} has no results: {StatusCommand.Describe(status.Failures[0])} Send it again, "
                    + "or ask the operator to run 'sozmap admin retry'."
            );

    private static Task FetchAsync(
        ServerFlags server,
        ParseResult call,
        string? id,
        string? patient,
        string output,
        CancellationToken cancellation
    )
    {
        if (id is null == patient is null)
            throw new InputException("Give either an analysis's id, or --patient for a patient's current report.");
        RequireFolder(output);
        return server.UseAsync(call, async client =>
        {
            var wanted = id?.Trim() ?? await CaseIdAsync(client, patient!, cancellation);
            await CollectAsync(client, wanted, output, [], cancellation);
        });
    }
}
