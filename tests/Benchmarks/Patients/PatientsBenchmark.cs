namespace SozMap.Benchmarks.Patients;

/// <summary>A row of the table.</summary>
/// <param name="Measure">What was measured, and on how much.</param>
/// <param name="Signals">`real` or `hybrid`.</param>
/// <param name="Ours">SozMap's figure with default settings.</param>
/// <param name="Peer">A published method's figure on the same recordings.</param>
internal sealed record Figure(string Measure, string Signals, string Ours, string Peer = "");

/// <summary>Runs the command itself on real healthy cortex, and on real spikes and seizures laid into it.</summary>
internal sealed class PatientsBenchmark : IBenchmark
{
    private static readonly Dictionary<string, Func<Study, IAsyncEnumerable<Figure>>> Parts = new()
    {
        ["minutes"] = SpikeFigures.MinutesAsync,
        ["healthy"] = HealthyFigures.MeasureAsync,
        ["onsets"] = OnsetFigures.MeasureAsync,
        ["spikes"] = SpikeFigures.HybridsAsync,
    };

    public string Name => "patients";

    public string Description =>
        $"Accuracy on real and hybrid recordings of patients. [all|{string.Join(',', Parts.Keys)}] [RATE] [FOLDER]";

    public async Task RunAsync(string[] args)
    {
        string[] parts = args is [not "all" and var names, ..] ? names.Split(',') : [.. Parts.Keys];
        var rateHz = args is [_, var rate, ..] ? double.Parse(rate, null) : Clip.RateHz;
        using var study = new Study(args is [_, _, var folder] ? folder : SharedData.PathOf("patients"), rateHz);
        Folds.Fit(study);
        Console.WriteLine("| Measure | Signals | SozMap | Peer |");
        Console.WriteLine("|---|---|--:|--:|");
        foreach (var part in parts)
        {
            await foreach (var figure in Parts[part](study))
                Console.WriteLine($"| {figure.Measure} | {figure.Signals} | {figure.Ours} | {figure.Peer} |");
        }
    }

    /// <summary>Such as "3 of 30".</summary>
    public static string Share(IReadOnlyCollection<bool> outcomes) =>
        $"{outcomes.Count(outcome => outcome)} of {outcomes.Count}";
}
