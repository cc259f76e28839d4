using SozMap.Tables;

namespace SozMap.Benchmarks.Patients;

/// <summary>Real seizures laid into healthy cortex, under a mark that is two seconds late.</summary>
internal static class OnsetFigures
{
    private const int MarkDelaySeconds = 2;
    private const double ToleranceSeconds = 2.5;
    private const int SeizuresEach = 2;

    public static async IAsyncEnumerable<Figure> MeasureAsync(Study study)
    {
        var clips = Clip.Read(Path.Combine(study.DataFolder, "bonn-ictal.edf")).Traces;
        var random = new Random(1);
        var outcomes = new List<Outcome>();
        foreach (var (number, patient) in study.Patients.Where(patient => patient.HasNight).Index())
        {
            for (var seizure = 0; seizure < SeizuresEach; seizure++)
            {
                var onsetSeconds = random.Next(95, 150);
                var hybrid = Hybrid.WithSeizure(patient.Night(random), clips, onsetSeconds, random);
                var run = await study.AnalyseAsync(
                    patient,
                    hybrid.Clip,
                    "--seizure",
                    $"{onsetSeconds + MarkDelaySeconds}"
                );

                // The departure index's constants were chosen on every other patient, starting with the first.
                outcomes.Add(Judge(hybrid, run, isUnseen: number % 2 == 1));
            }
        }
        foreach (var figure in Figures(outcomes.FindAll(outcome => outcome.IsUnseen), "patients left out"))
            yield return figure;
        foreach (var figure in Figures(outcomes, "all patients"))
            yield return figure;
    }

    private static Figure[] Figures(List<Outcome> outcomes, string whom) =>
        [
            new(
                $"SOZ AUC of {outcomes.Count} seizures, {whom} (peers: energy, bartolomei)",
                "hybrid",
                $"{outcomes.Average(one => one.Auc):0.000}",
                $"{outcomes.Average(one => one.EnergyAuc):0.000}, {outcomes.Average(one => one.BartolomeiAuc):0.000}"
            ),
            new(
                $"Their two onset channels, and no others, are the area, {whom}",
                "hybrid",
                PatientsBenchmark.Share(outcomes.ConvertAll(one => one.IsExact))
            ),
            new(
                $"Seizing channels timed within {ToleranceSeconds} s, {whom}",
                "hybrid",
                PatientsBenchmark.Share([.. outcomes.SelectMany(one => one.Timed)])
            ),
            new(
                $"Other channels called recruited, {whom}",
                "hybrid",
                PatientsBenchmark.Share([.. outcomes.SelectMany(one => one.FalselyRecruited)])
            ),
        ];

    private static Outcome Judge(Hybrid hybrid, Analysed run, bool isUnseen)
    {
        var onsets = Values(run.Rows("spread"), "onset");
        var others = onsets.Keys.Except(hybrid.Grafts.Select(graft => graft.Channel));
        return new(
            isUnseen,
            Auc(Values(run.Rows("channels"), "score"), hybrid.Focus),
            IndexAuc("energy"),
            IndexAuc("bartolomei"),
            run.Area().SetEquals(hybrid.Focus),
            [.. hybrid.Grafts.Select(IsTimed)],
            [.. others.Select(channel => onsets[channel] is not null)]
        );

        bool IsTimed(Graft graft) =>
            onsets.GetValueOrDefault(graft.Channel) is { } found
            && Math.Abs(found - graft.OnsetSeconds) <= ToleranceSeconds;

        double IndexAuc(string method) =>
            Auc(Values(run.Rows("ictal").Where(row => row.Text("method") == method), "index"), hybrid.Focus);
    }

    private static Dictionary<string, double?> Values(IEnumerable<TableRow> rows, string column) =>
        rows.ToDictionary(row => row.Text("channel"), row => row.OptionalNumber(column));

    /// <summary>
    /// The share of pairs in which the onset channel is higher. A tie counts half, and no value as 0.
    /// </summary>
    private static double Auc(Dictionary<string, double?> values, IReadOnlyList<string> focus)
    {
        var pairs =
            from inside in focus
            from outside in values.Keys.Except(focus)
            select Math.Sign((values.GetValueOrDefault(inside) ?? 0) - (values[outside] ?? 0));
        return (1 + pairs.DefaultIfEmpty().Average()) / 2;
    }

    private sealed record Outcome(
        bool IsUnseen,
        double Auc,
        double EnergyAuc,
        double BartolomeiAuc,
        bool IsExact,
        bool[] Timed,
        bool[] FalselyRecruited
    );
}
