using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Methods.EcogSpikes;

namespace SozMap.Benchmarks.Grids;

internal sealed class GridNetworkBenchmark : IBenchmark
{
    private const int TrainingGrids = 1200;
    private const int TestGrids = 200;
    private const int FirstTestSeed = 100_000;

    public string Name => "grid-network";

    public string Description =>
        "Scores ecog-spikes' thresholds on simulated grids; with `train`, first trains and saves the networks";

    public Task RunAsync(string[] args)
    {
        var (spikes, artefacts) = args is ["train"]
            ? Train()
            : (ThresholdNetwork.ForSpikes, ThresholdNetwork.ForArtefacts);
        var settings = new EcogSpikeSettings();
        (string Name, Func<GridCase, (double SpikeUv, double ArtefactUv)> Set)[] rules =
        [
            ("`network`", grid => (spikes.ThresholdUv(grid.Spikes.Curve), artefacts.ThresholdUv(grid.Artefacts.Curve))),
            ("`robust`", grid =>
                (
                    grid.Spikes.RobustThresholdUv(settings.RobustSpikeSd),
                    grid.Artefacts.RobustThresholdUv(settings.RobustArtefactSd)
                )
            ),
            ("The training targets, which know the truth", grid => grid.Ideal()),
        ];
        var scores = Each(FirstTestSeed, TestGrids, grid =>
            rules.Select(rule => rule.Set(grid)).Select(set => grid.Score(set.SpikeUv, set.ArtefactUv)).ToList()
        );
        Console.WriteLine("| Thresholds | Precision | Recall | F1 | Focus counts most |\n|---|---|---|---|---|");
        foreach (var (i, rule) in rules.Index())
        {
            double found = scores.Sum(grid => grid[i].Found),
                missed = scores.Sum(grid => grid[i].Missed),
                wrong = scores.Sum(grid => grid[i].False);
            Console.WriteLine(
                $"| {rule.Name} | {found / (found + wrong):0.00} | {found / (found + missed):0.00} | "
                    + $"{2 * found / ((2 * found) + wrong + missed):0.00} "
                    + $"| {scores.Count(grid => grid[i].FocusLeads == true)} of "
                    + $"{scores.Count(grid => grid[i].FocusLeads is not null)} |"
            );
        }
        return Task.CompletedTask;
    }

    private static T[] Each<T>(int firstSeed, int count, Func<GridCase, T> measure) =>
        [.. ParallelEnumerable.Range(firstSeed, count).AsOrdered().Select(seed => measure(new(seed)))];

    private static (ThresholdNetwork Spikes, ThresholdNetwork Artefacts) Train()
    {
        var cases = Each(1, TrainingGrids, grid =>
            (Spikes: grid.Spikes.Curve, Artefacts: grid.Artefacts.Curve, Ideal: grid.Ideal())
        );
        ThresholdNetwork[] networks =
        [
            Fit(cases.Select(one => (one.Spikes, one.Ideal.SpikeUv))),
            Fit(cases.Select(one => (one.Artefacts, one.Ideal.ArtefactUv))),
        ];
        File.WriteAllBytes(
            Path.Combine(Repository.Root, "services/Detection/Methods/EcogSpikes/threshold-networks.json"),
            [.. Json.ToBytes(networks), (byte)'\n']
        );
        return (networks[0], networks[1]);
    }

    /// <summary>
    /// Back-propagation of the squared error, one example at a time, with a falling rate and a little weight decay.
    /// </summary>
    private static ThresholdNetwork Fit(IEnumerable<(ExceedanceCurve Curve, double ThresholdUv)> cases)
    {
        const int Epochs = 600;
        const double Decay = 1e-4;
        var examples = cases
            .Select(one =>
                (Inputs: ThresholdNetwork.Inputs(one.Curve), Target: Math.Log(one.ThresholdUv / one.Curve.MedianUv))
            )
            .ToArray();
        var random = new Random(1);
        var activity = new double[ThresholdNetwork.HiddenUnits];
        double[] Weights(int inputs) =>
            [.. Enumerable.Range(0, inputs + 1).Select(_ => ((2 * random.NextDouble()) - 1) / Math.Sqrt(inputs))];
        var network = new ThresholdNetwork(
            [.. activity.Select(_ => Weights(ExceedanceCurve.Levels))],
            Weights(activity.Length)
        );
        for (var epoch = 0; epoch < Epochs; epoch++)
        {
            var rate = 0.03 * (Epochs - epoch) / Epochs;
            random.Shuffle(examples);
            foreach (var (inputs, target) in examples)
            {
                var error = network.Run(inputs, activity) - target;
                for (var unit = 0; unit < activity.Length; unit++)
                    Descend(
                        network.Hidden[unit],
                        inputs,
                        error * network.Output[unit] * (1 - (activity[unit] * activity[unit]))
                    );
                Descend(network.Output, activity, error);
            }

            void Descend(double[] weights, double[] inputs, double error)
            {
                for (var i = 0; i < inputs.Length; i++)
                    weights[i] -= rate * ((error * inputs[i]) + (Decay * weights[i]));
                weights[^1] -= rate * error;
            }
        }
        static double[] Rounded(double[] weights) => [.. weights.Select(weight => Math.Round(weight, 5))];
        return new([.. network.Hidden.Select(Rounded)], Rounded(network.Output));
    }
}
