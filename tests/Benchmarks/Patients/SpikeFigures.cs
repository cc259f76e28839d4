using SozMap.Contracts.Findings;
using SozMap.SozStatistics.Methods.Areas;

namespace SozMap.Benchmarks.Patients;

/// <summary>False spikes in healthy minutes, and what is found of real spikes laid into healthy nights.</summary>
internal static class SpikeFigures
{
    private const double MatchSeconds = 0.01;
    private static readonly double[] ConfidenceEdges = [0.4, 0.7, 0.95, 1];

    private static readonly Load[] Loads =
    [
        new("12 spikes a minute of 6-12 SD", 12, 6, 12),
        new("3 spikes a minute of 12-20 SD", 3, 12, 20),
        new("12 spikes a minute of 4-6 SD", 12, 4, 6),
    ];

    public static async IAsyncEnumerable<Figure> MinutesAsync(Study study)
    {
        var ours = 0;
        var peer = 0;
        var minutes = 0.0;
        var foci = new List<bool>();
        foreach (var patient in study.Patients)
        {
            foreach (var minute in patient.Minutes)
            {
                var run = await study.AnalyseAsync(patient, minute);
                ours += Spikes(run).Count;
                peer += minute.Traces.Sum(trace => Janca.Find(trace).Count);
                minutes += minute.Minutes * minute.Names.Count;
                foci.Add(run.Area().Count > 0);
            }
        }
        var measure = $"False spikes a minute on healthy cortex, in {minutes:0} channel-minutes";
        yield return new(measure, "real", $"{ours / minutes:0.00}", $"{peer / minutes:0.00}");
        yield return new("Healthy minutes for which the headline names a focus", "real", PatientsBenchmark.Share(foci));
    }

    public static async IAsyncEnumerable<Figure> HybridsAsync(Study study)
    {
        var random = new Random(1);
        foreach (var load in Loads)
        {
            var trials = new List<Trial>();
            foreach (var patient in study.Patients.Where(patient => patient.HasNight))
            {
                var waves = Folds.UnseenWaves(study, patient);
                var night = patient.Night(random);
                var hybrid = Hybrid.WithSpikes(night, waves, load.PerMinute, load.LeastSwing, load.MostSwing, random);
                var run = await study.AnalyseAsync(patient, hybrid.Clip);
                trials.Add(new(hybrid, Spikes(run), run.Area(), PeerSpikes(hybrid.Clip)));
            }
            yield return new(
                $"Recall of {load.Name}",
                "hybrid",
                $"{trials.Average(trial => Recall(trial.Hybrid, trial.Ours)):0.00}",
                $"{trials.Average(trial => Recall(trial.Hybrid, trial.Peer)):0.00}"
            );
            yield return new(
                "Their three channels, and no others, are the area",
                "hybrid",
                PatientsBenchmark.Share(trials.ConvertAll(trial => trial.Area.SetEquals(trial.Hybrid.Focus))),
                PatientsBenchmark.Share(trials.ConvertAll(trial => PeerArea(trial).SetEquals(trial.Hybrid.Focus)))
            );
            foreach (var figure in load == Loads[0] ? Calibration(trials) : [])
                yield return figure;
        }
    }

    private static IEnumerable<Figure> Calibration(List<Trial> trials)
    {
        foreach (var (low, high) in ConfidenceEdges.Zip(ConfidenceEdges.Skip(1)))
        {
            var areGrafts = trials
                .SelectMany(trial =>
                    trial
                        .Ours.Where(mark => mark.Confidence > low && mark.Confidence <= high)
                        .Select(mark => trial.Hybrid.Grafts.Any(mark.Hits))
                )
                .ToList();
            yield return new(
                $"Share that were laid in, of the {areGrafts.Count} spikes with a confidence of {low}-{high}",
                "hybrid",
                $"{(double)areGrafts.Count(isGraft => isGraft) / areGrafts.Count:0.00}"
            );
        }
    }

    private static double Recall(Hybrid hybrid, List<SpikeMark> marks) =>
        hybrid.Grafts.Average(graft => marks.Exists(mark => mark.Hits(graft)) ? 1.0 : 0);

    private static List<SpikeMark> Spikes(Analysed run) =>
        [
            .. run.Rows("events")
                .Where(row => row.Text("detector") == "spikes" && row.Text("type") == "spike")
                .Select(row => new SpikeMark(
                    row.Text("channel"),
                    row.Number("onset"),
                    row.Number("duration"),
                    row.Number("confidence")
                )),
        ];

    /// <summary>The peer gives moments, which are widened to a spike's usual length.</summary>
    private static List<SpikeMark> PeerSpikes(Clip clip) =>
        [
            .. clip.Names.SelectMany(name =>
                Janca.Find(clip.Trace(name)).Select(seconds => new SpikeMark(name, seconds - 0.04, 0.08, double.NaN))
            ),
        ];

    /// <summary>The k-means rule on the peer's counts, as the headline applies it to the score.</summary>
    private static HashSet<string> PeerArea(Trial trial)
    {
        var names = trial.Hybrid.Clip.Names;
        double?[] counts = [.. names.Select(name => (double?)trial.Peer.Count(mark => mark.Channel == name))];
        return [.. AreaRules.Select(AreaRule.KMeans, counts, new()).Select(channel => names[channel])];
    }

    private sealed record Load(string Name, int PerMinute, double LeastSwing, double MostSwing);

    private sealed record Trial(Hybrid Hybrid, List<SpikeMark> Ours, HashSet<string> Area, List<SpikeMark> Peer);

    private sealed record SpikeMark(string Channel, double OnsetSeconds, double DurationSeconds, double Confidence)
    {
        public bool Hits(Graft graft) =>
            graft.Channel == Channel
            && OnsetSeconds < graft.OnsetSeconds + graft.DurationSeconds + MatchSeconds
            && graft.OnsetSeconds < OnsetSeconds + DurationSeconds + MatchSeconds;
    }
}
