using CsCheck;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Methods.Pulses;
using SozMap.Signal;
using SozMap.Timeline;

namespace SozMap.Ictal.Tests;

public class PulseTests
{
    [Theory]
    [InlineData(MontageKind.None)]
    [InlineData(MontageKind.Average)]
    public async Task A_planted_response_is_measured_and_the_artefact_is_none(MontageKind montage)
    {
        var bench = Stimulated(16, 20);
        var responses = (await AnalyseAsync(bench, bench.Plan(montage))).Result.Responses;
        Assert.Equal(Enumerable.Range(3, 14).Select(number => $"A{number}"), responses.Select(one => one.Channel));
        var called = Assert.Single(responses, one => one.Significant == true);
        Assert.Equal("A3", called.Channel);
        Assert.InRange(called.LatencyMs, 33, 47);
        Assert.InRange(called.AmplitudeUv, -225, -160);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public async Task Mains_in_step_with_the_stimuli_is_a_response_unless_it_is_removed(bool notched, bool significant)
    {
        var bench = Stimulated(4, 14);
        bench.Tone(3, 0, 100, 50, 200);
        var plan = bench.Plan();
        plan = plan with
        {
            Channels =
            [
                .. plan.Channels.Select(channel =>
                    channel with
                    {
                        Notches = notched ? [new(50, 1, 1, 1, IsMains: true)] : [],
                    }
                ),
            ],
        };
        Assert.Equal(significant, (await AnalyseAsync(bench, plan)).Result.Responses[1].Significant);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public async Task Too_few_trials_give_no_verdict(int trials)
    {
        var bench = Stimulated(4, trials);
        var result = (await AnalyseAsync(bench, bench.Plan())).Result;
        Assert.All(result.Responses, one => Assert.Null(one.Significant));
        Assert.Contains("too few", result.Warnings.Single());
    }

    [Fact]
    public async Task An_induced_burst_shows_in_power_and_an_evoked_one_in_phase_too()
    {
        var bench = Stimulated(4, 30);
        var random = new Random(2);
        foreach (var onset in bench.Info.Annotations.Select(note => note.OnsetSeconds))
        {
            bench.Burst(2, onset + 0.25, 0.4, 30, 100);
            bench.Burst(3, onset + 0.25 + (random.NextDouble() / 30), 0.4, 30, 100);
        }
        var maps = (await AnalyseAsync(bench, bench.Plan())).Figures.Leading.ToDictionary(
            one => one.Channel,
            one => one.Maps
        );
        static float At(PulseMaps maps, Raster raster) =>
            raster.Row(
                (int)Math.Round((maps.Band.HighHz - 30) / (maps.Band.HighHz - maps.Band.LowHz) * (raster.Rows - 1))
            )[(int)((450 - maps.FromMs) / (maps.ToMs - maps.FromMs) * raster.Columns)];
        Assert.All(maps.Values, one => Assert.InRange(At(one, one.PerturbationDb), 12, 20));
        Assert.InRange(At(maps["A3"], maps["A3"].Coherence), 0.9, 1);
        Assert.Equal(0, At(maps["A4"], maps["A4"].Coherence));
    }

    [Fact]
    public void Noise_alone_is_seldom_significant_even_where_mains_was_removed()
    {
        var noise = Enumerable
            .Range(0, 200)
            .Select(seed => Epochs.Prepare("A1", 250, 250, Bench.Noise(16, 2, 250, seed).Traces, [50], new()))
            .ToList();
        Assert.InRange(
            noise.Count(epochs => SignFlipTest.P([.. epochs.Trials.Select(trial => trial[255..375])], 1000, 1) <= 0.05),
            3,
            19
        );
        var maps = noise
            .Take(12)
            .Select(epochs => EventRelatedMaps.Compute(epochs, new() { Bootstraps = 1000 }))
            .SelectMany(one => new[] { one.PerturbationDb, one.Coherence });
        Assert.InRange(maps.Average(raster => raster.Values().Average(value => value == 0 ? 0.0 : 1)), 0, 0.005);
    }

    [Fact]
    public void The_exact_test_counts_what_trying_every_sign_counts() =>
        Gen.Int[-9, 9]
            .Select(value => (float)value)
            .Array[11]
            .Array[2, 7]
            .ForAll(trials =>
            {
                float Peak(int signs) =>
                    Enumerable
                        .Range(0, 11)
                        .Max(i =>
                            Math.Abs(trials.Select((trial, t) => ((signs >> t) & 1) == 1 ? -trial[i] : trial[i]).Sum())
                        );
                Assert.Equal(
                    Enumerable.Range(0, 1 << trials.Length).Average(signs => Peak(signs) >= Peak(0) ? 1.0 : 0),
                    SignFlipTest.P(trials, 5000, 1),
                    12
                );
            });

    [Fact]
    public void Adjusted_p_values_never_fall_with_rank() =>
        Assert.Equal(
            [0.05, 0.04, 0.05, 0.5, 0.05],
            FalseDiscovery.Adjust([0.04, 0.008, 0.03, 0.5, 0.025]).Select(q => Math.Round(q, 9))
        );

    /// <summary>A1 and A2 are stimulated, every channel shows the artefact, and A3 responds at 40 ms.</summary>
    internal static Bench Stimulated(int channels, int trials)
    {
        var bench = Bench.Noise(channels, 3 * (trials + 1), 1000);
        foreach (var onset in Enumerable.Range(1, trials).Select(trial => 3.0 * trial))
        {
            bench.Mark(onset, "stim A1-A2");
            bench.Add(0, onset, 1, t => 9000 * Math.Exp(-t / 0.1));
            bench.Add(2, onset, 0.1, t => -200 * Math.Exp(-Math.Pow((t - 0.04) / 0.012, 2)));
            for (var channel = 0; channel < channels; channel++)
                bench.Add(channel, onset, 0.004, _ => 500 * (channel + 1));
        }
        return bench;
    }

    private static async Task<(PulseResult Result, PulseFigures Figures)> AnalyseAsync(Bench bench, CleaningPlan plan)
    {
        var settings = new AnalysisSettings { Pulses = new() { Stimuli = ["stim"] } };
        using var workers = new Workers(2);
        return await PulseMethod.RunAsync(
            bench,
            plan,
            Stimuli.Find(bench.Entries, settings.Pulses).Runs.Single(),
            settings.Pulses,
            workers,
            default
        );
    }
}
