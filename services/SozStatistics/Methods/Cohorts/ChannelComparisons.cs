using SozMap.Contracts.Findings;
using SozMap.SozStatistics.Methods.Inference;
using static SozMap.SozStatistics.Methods.Cohorts.PatientComparisons;

namespace SozMap.SozStatistics.Methods.Cohorts;

/// <summary>
/// Markers' values inside and outside the reference and on macro and micro contacts, as in Kondylis 2014. Pooled
/// channels are not independent, so the inside is also compared with the outside patient by patient.
/// </summary>
internal sealed class ChannelComparisons
{
    private const string Measure = "value";
    private static readonly double[] Percentiles = [0.05, 0.25, 0.5, 0.75, 0.95];
    private readonly ILookup<string, Reading> markers;

    public ChannelComparisons(IReadOnlyList<PatientData> patients, ReferenceKind against)
    {
        var hasMicro = patients.Any(patient => patient.Micro.Contains(true));
        markers = patients
            .SelectMany(
                (patient, index) =>
                    from marker in patient.Markers
                    from channel in Enumerable.Range(0, patient.Channels.Count)
                    where marker.Values[channel] is not null
                    select new Reading(
                        marker.Name,
                        index,
                        marker.Values[channel]!.Value,
                        patient.Reference(against)?[channel],
                        hasMicro ? patient.Micro.ElementAtOrDefault(channel) : null
                    )
            )
            .ToLookup(reading => reading.Marker);
    }

    public IEnumerable<ChannelGroup> Groups() =>
        from marker in markers
        from cell in Cells(marker) is { Count: > 1 } split ? split : Sides(marker)
        let sorted = cell.Values.Order().ToArray()
        select new ChannelGroup(
            marker.Key,
            cell.Name,
            cell.Inside == true,
            sorted.Length,
            Array.ConvertAll(Percentiles, share => Ranks.Quantile(sorted, share))
        );

    public IEnumerable<Comparison> Tests()
    {
        foreach (var marker in markers)
        {
            Comparison Of(Question question, Significance result, params IEnumerable<Cell> cells) =>
                new(
                    question,
                    CohortMean.Everyone,
                    marker.Key,
                    null,
                    Measure,
                    [.. cells.Select(cell => Side(cell.Name, cell.Values))],
                    result
                );

            var cells = Cells(marker);
            var kinds = Split(marker.Where(reading => reading.Micro is not null), reading => (null, reading.Micro));
            if (cells.Count > 2)
                yield return Of(Question.Channels, KruskalWallis.Test(cells.Select(cell => cell.Values)), cells);
            var alike = Pairs(cells)
                .Where(pair => pair.First.Inside == pair.Second.Inside || pair.First.Micro == pair.Second.Micro);
            foreach (var (first, second) in Pairs(Sides(marker)).Concat(Pairs(kinds)).Concat(alike))
                yield return Of(Question.Channels, Wilcoxon.RankSum(first.Values, second.Values), first, second);

            var patients = marker
                .GroupBy(reading => reading.Patient)
                .Select(Sides)
                .Where(sides => sides.Count == 2)
                .ToList();
            Cell Means(int side) =>
                patients[0][side] with
                {
                    Values = [.. patients.Select(sides => sides[side].Values.Average())],
                };
            if (patients.Count > 1)
                yield return Of(
                    Question.WithinPatients,
                    Wilcoxon.SignedRank(Means(0).Values.Zip(Means(1).Values, (inside, outside) => inside - outside)),
                    Means(0),
                    Means(1)
                );
        }
    }

    private static List<Cell> Sides(IEnumerable<Reading> readings) =>
        Split(readings.Where(reading => reading.Inside is not null), reading => (reading.Inside, null));

    private static List<Cell> Cells(IEnumerable<Reading> readings) =>
        Split(readings.Where(reading => reading is { Inside: not null, Micro: not null }), reading =>
            (reading.Inside, reading.Micro)
        );

    private static List<Cell> Split(IEnumerable<Reading> readings, Func<Reading, (bool? Inside, bool? Micro)> key) =>
        [
            .. readings
                .GroupBy(key)
                .Select(cell => new Cell(cell.Key.Inside, cell.Key.Micro, [.. cell.Select(reading => reading.Value)]))
                .OrderBy(cell => cell.Name, StringComparer.Ordinal),
        ];

    private sealed record Reading(string Marker, int Patient, double Value, bool? Inside, bool? Micro);

    private sealed record Cell(bool? Inside, bool? Micro, double[] Values)
    {
        public string Name =>
            (
                Micro switch
                {
                    true => "micro ",
                    false => "macro ",
                    null => "",
                }
                + Inside switch
                {
                    true => "inside",
                    false => "outside",
                    null => "",
                }
            ).Trim();
    }
}
