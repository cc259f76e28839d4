namespace SozMap.Benchmarks.Patients;

/// <summary>What is found where there is nothing to find.</summary>
internal static class HealthyFigures
{
    private const string MistakenMarkSeconds = "140";

    public static async IAsyncEnumerable<Figure> MeasureAsync(Study study)
    {
        var random = new Random(1);
        var unmarked = new List<bool>();
        var marked = new List<bool>();
        foreach (var patient in study.Patients.Where(patient => patient.HasNight))
        {
            var night = patient.Night(random);
            unmarked.Add((await study.AnalyseAsync(patient, night)).Area().Count > 0);
            marked.Add((await study.AnalyseAsync(patient, night, "--seizure", MistakenMarkSeconds)).Area().Count > 0);
        }
        yield return new(
            "Healthy patients for whom the headline names a focus",
            "real",
            PatientsBenchmark.Share(unmarked)
        );
        yield return new("The same, under a mistaken seizure mark", "real", PatientsBenchmark.Share(marked));
    }
}
