using SozMap.Contracts;
using SozMap.Contracts.Events;

namespace SozMap.Methods.EcogSpikes;

/// <summary>
/// The 25-15-1 perceptron of Kołodziej 2018, from an exceedance curve to the logarithm of a threshold over the median.
/// The paper's weights are not published: ours come from simulated grids, by the benchmark `grid-network`.
/// </summary>
/// <param name="Hidden">For each hidden unit, a weight for each input and then its bias.</param>
/// <param name="Output">A weight for each hidden unit, and then the bias.</param>
internal sealed record ThresholdNetwork(double[][] Hidden, double[] Output)
{
    public const int HiddenUnits = 15;

    private static readonly Lazy<ThresholdNetwork[]> Trained = new(() =>
    {
        using var stream = typeof(ThresholdNetwork).Assembly.GetManifestResourceStream("threshold-networks.json")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Json.Parse<ThresholdNetwork[]>(bytes);
    });

    public static ThresholdNetwork ForSpikes => Trained.Value[0];

    public static ThresholdNetwork ForArtefacts => Trained.Value[1];

    /// <summary>The logarithms of the shares, from -1 to 1, since the threshold lies in the curve's tail.</summary>
    public static double[] Inputs(ExceedanceCurve curve) =>
        [.. curve.Shares.Select(share => 1 + (Math.Log10(share + 1e-4) / 2))];

    public double ThresholdUv(ExceedanceCurve curve) =>
        curve.MedianUv * Math.Exp(Math.Max(0.2, Run(Inputs(curve), new double[HiddenUnits])));

    public double Run(double[] inputs, double[] activity)
    {
        var output = Output[^1];
        for (var unit = 0; unit < HiddenUnits; unit++)
        {
            var sum = Hidden[unit][^1];
            for (var input = 0; input < inputs.Length; input++)
                sum += Hidden[unit][input] * inputs[input];
            output += Output[unit] * (activity[unit] = Math.Tanh(sum));
        }
        return output;
    }
}
