using System.Numerics.Tensors;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.Pulses;

/// <summary>
/// One channel's response before channels are compared, with its mean over the time that the report draws.
/// </summary>
internal sealed record MeasuredResponse(string Channel, double LatencyMs, double AmplitudeUv, double? P, float[] Mean);

/// <summary>The averaged responses to one stimulus.</summary>
internal sealed class PulseAnalysis(StimulusRun run, PulseSettings settings)
{
    private const int Columns = 300;

    /// <summary>Responses are slow, and the test's cost follows its samples.</summary>
    private const double TestRateHz = 500;

    private double FromMs => -Math.Min(100, 1000 * run.BeforeSeconds);

    private double ToMs => Math.Min(settings.ResponseToMs, 1000 * run.AfterSeconds);

    public MeasuredResponse Measure(Epochs epochs)
    {
        var mean = epochs.Mean();
        var from = epochs.SampleAt(settings.ResponseFromMs);
        var window = from..(Math.Max(from, epochs.SampleAt(ToMs)) + 1);
        var peak = from + TensorPrimitives.IndexOfMaxMagnitude(mean.AsSpan(window));
        var factor = Math.Clamp((int)(epochs.RateHz / TestRateHz), 1, mean[window].Length);
        double? p =
            epochs.Trials.Count < 2
                ? null
                : SignFlipTest.P(
                    [.. epochs.Trials.Select(trial => Epochs.Coarsen(trial.AsSpan(window), factor))],
                    settings.Permutations,
                    settings.Seed
                );
        return new(epochs.Channel, epochs.MsAt(peak), mean[peak], p, Drawn(epochs, mean));
    }

    public PulseResult Decide(IReadOnlyList<MeasuredResponse> measured)
    {
        var trials = run.OnsetsSeconds.Count;
        var warnings = new List<string>();
        var smallest = SignFlipTest.SmallestP(trials, settings.Permutations);
        double[] p = [.. measured.Select(one => one.P ?? 1)];
        var q = FalseDiscovery.Adjust(p);
        var deciding = settings.ControlFalseDiscoveries ? q : p;
        if (measured.Count == 0)
        {
            warnings.Add($"Stimulus {run.Label} has no responses: every channel is bad or holds a stimulated contact.");
        }
        else if (smallest > settings.Alpha)
        {
            warnings.Add(
                Invariant(
                    $"Stimulus {run.Label} has {trials} trial(s), too few for any response to be significant at {settings.Alpha}. Its means are given untested."
                )
            );
        }
        else if (deciding.Min() > settings.Alpha && p.Min() <= smallest)
        {
            warnings.Add(
                $"Stimulus {run.Label}: a response is as clear as {trials} trials can show, yet not "
                    + $"significant among {measured.Count} channels. Look at its mean, or record more trials."
            );
        }
        return new(
            run,
            [
                .. measured.Select(
                    (one, i) =>
                        new PulseResponse(
                            one.Channel,
                            one.LatencyMs,
                            one.AmplitudeUv,
                            one.P,
                            one.P is null ? null : q[i],
                            smallest > settings.Alpha ? null : deciding[i] <= settings.Alpha
                        )
                ),
            ],
            warnings
        );
    }

    /// <summary>The indices of the responses that are drawn in full: significant ones first, then by size.</summary>
    public int[] Leading(PulseResult result) =>
        [
            .. result
                .Responses.Index()
                .OrderByDescending(one => (one.Item.Significant == true, Math.Abs(one.Item.AmplitudeUv)))
                .Take(settings.MappedChannels)
                .Select(one => one.Index),
        ];

    public PulseDetail Detail(Epochs epochs)
    {
        var mean = Drawn(epochs, epochs.Mean());
        var count = epochs.Trials.Count;
        var trials = epochs.Trials.Select(trial => Drawn(epochs, trial)).ToList();
        float[] error =
        [
            .. mean.Select(
                (centre, i) =>
                    (float)
                        Math.Sqrt(trials.Sum(trial => Math.Pow(trial[i] - centre, 2)) / count / Math.Max(count - 1, 1))
            ),
        ];
        float[] rows = [.. mean, .. mean.Zip(error, (a, b) => a - b), .. mean.Zip(error, (a, b) => a + b)];
        return new(epochs.Channel, Symmetric(rows), EventRelatedMaps.Compute(epochs, settings));
    }

    public PulseFigures Figures(IReadOnlyList<MeasuredResponse> measured, IReadOnlyList<PulseDetail> leading) =>
        new(FromMs, ToMs, Symmetric([.. measured.SelectMany(one => one.Mean)]), leading);

    private static Raster Symmetric(float[] rows)
    {
        var largest = rows.Select(Math.Abs).Append(1e-6f).Max();
        return Raster.Of(rows, Columns, -largest, largest);
    }

    private float[] Drawn(Epochs epochs, float[] samples) =>
        [
            .. Enumerable
                .Range(0, Columns)
                .Select(column => samples[epochs.SampleAt(double.Lerp(FromMs, ToMs, column / (Columns - 1.0)))]),
        ];
}
