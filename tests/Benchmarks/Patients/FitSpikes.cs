using System.Globalization;

namespace SozMap.Benchmarks.Patients;

/// <summary>Writes the coefficients that ship with the `spikes` detector.</summary>
internal sealed class FitSpikes : IBenchmark
{
    private const int PerLine = 9;

    public string Name => "fit-spikes";

    public string Description => "Fits the spike network on all patients, and writes spike-network.json. [FOLDER]";

    public Task RunAsync(string[] args)
    {
        var folder = args is [var given] ? given : SharedData.PathOf("patients");
        var patients = HealthyPatient.ReadAll(Path.Combine(folder, "healthy"));
        var waves = SpikeShapes.Read(folder);
        var lines = SpikeTraining
            .Fit(patients, waves)
            .Select(value => value.ToString(CultureInfo.InvariantCulture))
            .Chunk(PerLine)
            .Select(line => string.Join(',', line));
        var path = Path.Combine(Repository.Root, "shared", "Methods", "Spikes", "spike-network.json");
        Console.WriteLine($"Fitted on {patients.Count} patients and {waves.Length} spikes: {path}");
        return File.WriteAllTextAsync(
            path,
            $$"""
            {
            "about": "Written by the benchmark fit-spikes. docs/accuracy.md credits the data and gives their terms.",
            "coefficients": [
            {{string.Join(",\n", lines)}}
            ]
            }

            """
        );
    }
}
