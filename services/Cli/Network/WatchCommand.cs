using System.CommandLine;
using System.Diagnostics;
using SozMap.Api;
using SozMap.Cli.Analyze;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Signal;
using SozMap.Storage;

namespace SozMap.Cli.Network;

internal sealed class WatchCommand
{
    private readonly Argument<string> folder = new("FOLDER")
    {
        Description = "Where recordings appear, best in a subfolder for each patient.",
    };
    private readonly Option<string> patient = new("--patient")
    {
        HelpName = "ID",
        Description = "One pseudonym for all. [default: one made here for each subfolder]",
    };
    private readonly Option<double> settle = new("--settle")
    {
        HelpName = "S",
        Description = "A recording is complete once its files have not changed for this long.",
        DefaultValueFactory = _ => 60,
    };
    private readonly Option<bool> once = new("--once") { Description = "Submit what is there now, and stop." };
    private readonly ServerFlags server = new(ServerFlags.AgentPatienceMinutes);

    public Command Create()
    {
        var command = new Command(
            "watch",
            "Adds each recording that appears in a folder to its patient's case, and prints the id, pseudonym and path."
        )
        {
            folder,
            patient,
            settle,
            once,
        };
        server.AddTo(command);
        var options = new AnalysisOptions(command);
        command.SetAction((call, cancellation) => RunAsync(call, options, cancellation));
        return command;
    }

    private Task RunAsync(ParseResult call, AnalysisOptions options, CancellationToken cancellation) =>
        server.UseAsync(call, async client =>
        {
            if (!Directory.Exists(call.GetValue(folder)))
                throw new InputException(
                    $"{call.GetValue(folder)} is no folder. Name the one in which recordings appear."
                );
            if (call.GetValue(settle) is not (>= 0 and <= 1e6 and var seconds))
                throw new InputException("--settle must be from 0 to 1000000 seconds.");
            var root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(call.GetRequiredValue(folder)));
            var settings = options.Read(call);
            var pseudonym = call.GetValue(patient) is { } given ? Names.Patient(given) : null;
            using var workers = new Workers(options.Threads(call));
            using var ledger = new WatchLedger(root, server.Address(call));
            var agent = new Agent(client, ledger, root, pseudonym, settings, TimeSpan.FromSeconds(seconds), workers);

            // A wrong token or certificate should show now, not when the first recording comes.
            await client.ListAsync(Names.LocalPatient, cancellation);
            try
            {
                while (await agent.LookAsync(cancellation) > 0 || !call.GetValue(once))
                    await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(seconds / 4, 1, 15)), cancellation);
            }
            catch (OperationCanceledException) when (!call.GetValue(once))
            {
                return;
            }
            if (agent.Refused > 0)
                throw new InputException($"Recordings not submitted: {agent.Refused}. The warnings above say why.");
        });

    private sealed class Agent(
        SiteClient client,
        WatchLedger ledger,
        string root,
        string? pseudonym,
        AnalysisSettings settings,
        TimeSpan settle,
        Workers workers
    )
    {
        private static readonly EnumerationOptions Everything = new()
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 12,
        };

        /// <summary>Files that are no recordings, or were refused. They are looked at again when they change.</summary>
        private readonly Dictionary<string, string> passed = [];

        private readonly Origins origins = new();

        private Dictionary<string, (string Stamp, long Since)> settling = [];

        public int Refused { get; private set; }

        /// <summary>Submits what has settled, and says how many recordings have not yet.</summary>
        public async Task<int> LookAsync(CancellationToken cancellation)
        {
            var unsettled = new Dictionary<string, (string, long)>();
            foreach (
                var (path, stamp) in Scan()
                    .Where(file =>
                        !ledger.Has(file.Path, file.Stamp) && passed.GetValueOrDefault(file.Path) != file.Stamp
                    )
            )
            {
                try
                {
                    var whole = stamp + PartsStamp(path);
                    var since =
                        settling.TryGetValue(path, out var seen) && seen.Stamp == whole
                            ? seen.Since
                            : Stopwatch.GetTimestamp();
                    if (Stopwatch.GetElapsedTime(since) < settle)
                        unsettled[path] = (whole, since);
                    else if (RecordingFile.IsRecording(path))
                        await SubmitAsync(path, stamp, cancellation);
                    else
                        passed[path] = stamp;
                }
                catch (Exception error)
                    when (error
                            is InputException
                                or UnauthorizedAccessException
                                or IOException
                                and not ServerUnavailableException
                    )
                {
                    Terminal.Warn($"{path} was not submitted: {error.Message}");
                    passed[path] = stamp;
                    Refused = Refused + 1;
                }
            }
            return (settling = unsettled).Count;
        }

        private static string Stamp(IEnumerable<FileInfo> files) =>
            Json.Digest(
                files
                    .OrderBy(file => file.Name, StringComparer.Ordinal)
                    .Select(file => $"{file.Length} {file.LastWriteTimeUtc.Ticks}")
            );

        /// <summary>Of all that a recording reads, whatever their names. Empty while it cannot be opened.</summary>
        private static string PartsStamp(string path)
        {
            try
            {
                using var file = RecordingFile.IsRecording(path) ? RecordingFile.Open(path) : null;
                return file is null ? "" : Stamp(file.Files.Select(part => new FileInfo(part)));
            }
            catch (Exception error) when (error is InputException or IOException)
            {
                return "";
            }
        }

        /// <summary>A file's stamp covers its companions, which share its name up to the extension.</summary>
        private static IEnumerable<Found> Files(IEnumerable<FileInfo> files) =>
            from family in files.GroupBy(file => Path.ChangeExtension(file.FullName, null))
            let stamp = Stamp(family)
            from file in family
            select new Found(file.FullName, stamp, file.LastWriteTimeUtc);

        private List<(string Path, string Stamp)> Scan()
        {
            try
            {
                var byFolder = new DirectoryInfo(root)
                    .EnumerateFiles("*", Everything)
                    .ToLookup(file => RecordingFile.FolderOf(file.FullName) ?? "");
                var folders =
                    from parts in byFolder
                    where parts.Key.Length >= root.Length
                    select new Found(parts.Key, Stamp(parts), parts.Max(part => part.LastWriteTimeUtc));
                return
                [
                    .. from found in Files(byFolder[""]).Concat(folders)
                    orderby found.Written
                    select (found.Path, found.Stamp),
                ];
            }
            catch (IOException error)
            {
                Terminal.Warn($"{root} cannot be listed now: {error.Message}");
                return [];
            }
        }

        private async Task SubmitAsync(string path, string stamp, CancellationToken cancellation)
        {
            using var recordings = PatientRecordings.OpenOne(path);
            var place = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar);
            var patient = pseudonym
                ?? ledger.PseudonymOf(
                    place.Length == 1 && recordings.Files[0].Patient.Id is { Length: > 1 } code ? code : place[0]
                );

            // The choice of time is not checked here: it has to fit the whole stay, and not each file.
            var request = await SubmitCommand.DescribeAsync(recordings, patient, settings, workers, cancellation);
            using var progress = new ProgressBar();
            var id = await client.AddToCaseAsync(
                origins.AddTo(request, recordings),
                recordings,
                share => progress.Show("Sending", share),
                cancellation
            );
            progress.Dispose();
            ledger.Add(new(path, stamp, patient, id));
            Console.WriteLine(Terminal.Printable($"{id}\t{patient}\t{path}"));
        }

        /// <summary>A file, or a folder that is one recording.</summary>
        private sealed record Found(string Path, string Stamp, DateTime Written);
    }
}
