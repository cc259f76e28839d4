using System.Text.Json;

namespace SozMap.Benchmarks.Patients;

/// <summary>
/// Cross-validation: each patient is analysed by a network that saw neither them nor the spikes laid into them.
/// </summary>
internal static class Folds
{
    private const int Count = 4;

    /// <summary>Fits the network once for each fold, and has the study use those fits.</summary>
    public static void Fit(Study study)
    {
        var waves = SpikeShapes.Read(study.DataFolder);
        Parallel.For(0, Count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, fold =>
        {
            var coefficients = SpikeTraining.Fit(
                study.Patients.Where(patient => Of(study, patient) != fold),
                [.. waves.Where((_, i) => OfWave(i, waves.Length) != fold)]
            );
            var settings = new { detection = new { spikes = new { coefficients } } };
            File.WriteAllText(SettingsPath(study, fold), JsonSerializer.Serialize(settings));
        });
        foreach (var patient in study.Patients)
            study.UnseenSettings[patient.Id] = SettingsPath(study, Of(study, patient));
    }

    /// <summary>The real spikes that a patient's network was not fitted on.</summary>
    public static float[][] UnseenWaves(Study study, HealthyPatient patient)
    {
        var waves = SpikeShapes.Read(study.DataFolder);
        return [.. waves.Where((_, i) => OfWave(i, waves.Length) == Of(study, patient))];
    }

    private static int Of(Study study, HealthyPatient patient) => study.Patients.IndexOf(patient) % Count;

    /// <summary>The file is in order of source, so a run of it leaves out most of a source's kind of spike.</summary>
    private static int OfWave(int wave, int waves) => wave * Count / waves;

    private static string SettingsPath(Study study, int fold) => study.ScratchPath($"fold-{fold}.json");
}
