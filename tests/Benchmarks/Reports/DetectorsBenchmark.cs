using System.Diagnostics;
using SozMap.Contracts.Events;
using SozMap.Formats;
using SozMap.Simulation;
using SozMap.Tables;

namespace SozMap.Benchmarks.Reports;

/// <summary>Runs the command itself, with default settings, on simulated files, and scores events.tsv against what was planted.</summary>
internal sealed class DetectorsBenchmark : IBenchmark
{
    private const double ClearOscillationDb = 5;
    private const double ClearSpikeDb = 18;
    private static readonly string[] OscillationDetectors = ["hfo", "staba", "hilbert", "envelope", "wavelet"];
    private static readonly string[] SpikeDetectors = ["spikes", "ecog-spikes"];

    public string Name => "detectors";

    public string Description =>
        "Every detector on simulated patients, by SNR and artefact kind. [PATIENTS] [RATE] [DETECTORS]";

    public async Task RunAsync(string[] args)
    {
        var patients = args is [var count, ..] ? int.Parse(count, null) : 3;
        var rateHz = args is [_, var rate, ..] ? double.Parse(rate, null) : 2048;
        var cards = (
            args is [_, _, var names] ? names.Split(',') : [.. OscillationDetectors, .. SpikeDetectors]
        ).ToDictionary(name => name, _ => new Scorecard());
        var folder = Directory.CreateTempSubdirectory("sozmap-detectors-");
        try
        {
            for (var seed = 1; seed <= patients; seed++)
                await ScoreAsync(
                    new()
                    {
                        Seed = seed,
                        Seconds = 600,
                        RateHz = rateHz,
                        SnrDb = (0, 20),
                        MainsHz = seed % 2 == 0 ? 60 : 50,
                    },
                    folder.FullName,
                    cards
                );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
        Print(cards, OscillationDetectors, [0, ClearOscillationDb, 10, 15], ClearOscillationDb);
        Print(cards, SpikeDetectors, [12, 15, ClearSpikeDb, 24], ClearSpikeDb);
        PrintFalseAlarms(cards);
    }

    private static async Task ScoreAsync(Scenario scenario, string folder, Dictionary<string, Scorecard> cards)
    {
        using var patient = new SimulatedPatient(scenario);
        var file = Path.Combine(folder, "patient.edf");
        var results = Path.Combine(folder, $"results-{scenario.Seed}");
        EdfWriter.Write(file, patient);
        var start = new ProcessStartInfo(
            Measured.Sozmap,
            ["analyze", file, "--out", results, "--detectors", string.Join(',', cards.Keys)]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        var said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
            throw new InvalidOperationException(said[1]);

        var marks = Table
            .Read(Path.Combine(results, "events.tsv"), "detector")
            .Rows.Where(row => row.Text("type") != "artefact")
            .ToLookup(
                row => row.Text("detector"),
                row => new ScoredEvent(
                    row.Text("channel"),
                    Enum.GetValues<EventType>().First(type => type.Word() == row.Text("type")),
                    row.Number("onset"),
                    row.Number("duration")
                )
            );
        var truth = patient.Truth().ToList();
        foreach (var (name, card) in cards)
            card.Add(truth, item => SpikeDetectors.Contains(name) ? item.IsSpike : item.IsOscillation, marks[name]);
    }

    private static void Print(Dictionary<string, Scorecard> cards, string[] names, double[] edgesDb, double clearDb)
    {
        if (names.FirstOrDefault(cards.ContainsKey) is not { } first)
            return;
        var classes = edgesDb
            .Select((low, i) => (Low: low, High: i + 1 < edgesDb.Length ? edgesDb[i + 1] : double.PositiveInfinity))
            .ToList();
        var headings = classes.Select(range =>
            double.IsFinite(range.High) ? $"{range.Low}-{range.High} dB" : $"From {range.Low} dB"
        );
        Row(["Detector", .. headings, $"Recall from {clearDb} dB", "Precision", "F1"]);
        Row(["---", .. Enumerable.Repeat("--:", classes.Count + 3)]);
        foreach (var name in names.Where(cards.ContainsKey))
        {
            var card = cards[name];
            var recall = cards[name].Recall(item => item.SnrDb >= clearDb);
            var recalls = classes.Select(range =>
                card.Recall(item => item.SnrDb >= range.Low && item.SnrDb < range.High)
            );
            double[] figures =
            [
                .. recalls,
                recall,
                card.Precision,
                2 * recall * card.Precision / (recall + card.Precision),
            ];
            Row([$"`{name}`", .. figures.Select(figure => double.IsNaN(figure) ? "n/a" : $"{figure:0.00}")]);
        }
        var counts = classes.Select(range =>
            $"{cards[first].Count(item => item.SnrDb >= range.Low && item.SnrDb < range.High)}"
        );
        Row(["Events planted", .. counts, $"{cards[first].Count(item => item.SnrDb >= clearDb)}", "", ""]);
        Console.WriteLine();
    }

    private static void PrintFalseAlarms(Dictionary<string, Scorecard> cards)
    {
        (string Heading, PlantedKind?[] Kinds)[] causes =
        [
            ("Sharp spike", [PlantedKind.SharpSpike]),
            ("Other spike", [PlantedKind.Spike]),
            ("Pop", [PlantedKind.Pop]),
            ("Muscle", [PlantedKind.Muscle]),
            ("Heartbeat", [PlantedKind.Heartbeat]),
            ("Oscillation", [PlantedKind.Ripple, PlantedKind.FastRipple]),
            (
                "Rhythm",
                [PlantedKind.Alpha, PlantedKind.Mu, PlantedKind.Beta, PlantedKind.Spindle, PlantedKind.KComplex]
            ),
            ("Background", [null]),
        ];
        Row(["False alarms on", .. causes.Select(cause => cause.Heading)]);
        Row(["---", .. causes.Select(_ => "--:")]);
        foreach (var (name, card) in cards)
            Row([
                $"`{name}`",
                .. causes.Select(cause => $"{card.FalseAlarms.Count(alarm => cause.Kinds.Contains(alarm.Cause))}"),
            ]);
    }

    private static void Row(string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
