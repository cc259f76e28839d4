using System.CommandLine;
using SozMap.Cli.Analyze;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Formats;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Simulation;
using SozMap.Tables;

namespace SozMap.Cli.Demo;

internal static class DemoCommands
{
    private const string RecordingName = "simulated-patient.edf";
    private const string TruthName = "simulated-truth.tsv";
    private const int FewestMinutes = 3;
    private const int MostMinutes = 1440;

    /// <summary>Two at night, on the date that EDF+ gives to recordings without one.</summary>
    private static readonly DateTime Start = new(1985, 1, 1, 2, 0, 0, DateTimeKind.Unspecified);

    public static IEnumerable<Command> All()
    {
        var output = new Option<string>("--out")
        {
            Description = "The folder for the recording and its results.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "sozmap-demo",
        };
        var seed = new Option<int>("--seed")
        {
            Description = "Another number gives another patient.",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var minutes = new Option<int>("--minutes")
        {
            Description = "The recording's length; each minute takes 12 MB.",
            HelpName = "N",
            DefaultValueFactory = _ => 10,
        };
        var onset = new Option<string>("--onset")
        {
            Description = "How the seizure starts: fast, rhythmic-spikes or slow-rhythm.",
            HelpName = "PATTERN",
            DefaultValueFactory = _ => "fast",
        };
        var command = new Command("demo", "Simulates a patient, analyses the recording and prints where the report is.")
        {
            output,
            seed,
            minutes,
            onset,
        };
        var options = new AnalysisOptions(command);
        command.SetAction(
            (call, cancellation) =>
                RunAsync(
                    Patient(call.GetValue(seed), call.GetValue(minutes), Pattern(call.GetRequiredValue(onset))),
                    call.GetRequiredValue(output),
                    options,
                    call,
                    cancellation
                )
        );
        return [command];
    }

    private static OnsetPattern Pattern(string word) =>
        word switch
        {
            "fast" => OnsetPattern.Fast,
            "rhythmic-spikes" => OnsetPattern.RhythmicSpikes,
            "slow-rhythm" => OnsetPattern.SlowRhythm,
            _ => throw new InputException($"--onset is '{word}'. Give fast, rhythmic-spikes or slow-rhythm."),
        };

    private static Scenario Patient(int seed, int minutes, OnsetPattern onset) =>
        minutes is >= FewestMinutes and <= MostMinutes
            ? new()
            {
                Seed = seed,
                Seconds = 60 * minutes,
                Electrodes = 6,
                Contacts = 8,
                BadContacts = true,
                SeizureSeconds = (60 * minutes) - 55,
                Onset = onset,
            }
            : throw new InputException($"--minutes is {minutes}. Give a number from {FewestMinutes} to {MostMinutes}.");

    private static async Task RunAsync(
        Scenario scenario,
        string output,
        AnalysisOptions options,
        ParseResult call,
        CancellationToken cancellation
    )
    {
        using var workers = new Workers(options.Threads(call));
        var settings = options.Read(call);
        using var patient = new SimulatedPatient(scenario);
        SozStatistics.Methods.Reference.Check(settings.Statistics, [patient.Info]);

        using var progress = new ProgressBar();
        using (new ResultFolder(output, "analysis"))
        {
            EdfWriter.Write(
                Path.Combine(output, RecordingName),
                patient,
                new()
                {
                    Start = Start,
                    Progress = share => progress.Show("Simulating", share),
                    Cancellation = cancellation,
                }
            );
            OutputFile.Write(Path.Combine(output, TruthName), stream => WriteTruth(stream, patient));
        }
        using var recordings = PatientRecordings.Open([Path.Combine(output, RecordingName)]);
        var entries = await recordings.EntriesAsync(workers, share => progress.Show("Reading", share), cancellation);
        var analysis = Planner.Create(
            LocalHost.Site,
            LocalHost.Patient,
            recordings.Complete(settings),
            entries,
            recordings.Warnings
        ) with
        {
            Simulated = true,
        };
        using var folder = await LocalHost.AnalyseAsync(analysis, recordings, output, workers, progress, cancellation);
        RememberedFiles.Remember(entries[0], recordings.Files[0]);
        Console.WriteLine(
            $"Simulated a patient with a focus under {string.Join(", ", patient.FocusChannels)}, a seizure, and two bad contacts ({string.Join(", ", patient.BadContacts)})."
        );
        folder.PrintOutcome([]);
    }

    private static void WriteTruth(Stream stream, SimulatedPatient patient)
    {
        using var table = new TsvWriter(
            stream,
            "onset",
            "duration",
            "channel",
            "kind",
            "snr_db",
            "frequency_hz",
            "on_spike"
        );
        foreach (
            var planted in patient
                .Truth()
                .Where(planted => planted is { Kind: not PlantedKind.Heartbeat, SnrDb: >= 0 })
                .OrderBy(planted => planted.OnsetSeconds)
        )
        {
            table
                .Number(planted.OnsetSeconds, 5)
                .Number(planted.DurationSeconds, 5)
                .Text(planted.Channel)
                .Text(System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(planted.Kind.ToString()))
                .Number(planted.SnrDb, 1)
                .Number(planted.FrequencyHz, 1)
                .Flag(planted.OnSpike)
                .EndRow();
        }
    }
}
