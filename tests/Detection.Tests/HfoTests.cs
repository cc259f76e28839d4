using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Methods.Hfo;
using SozMap.Simulation;

namespace SozMap.Detection.Tests;

public class HfoTests
{
    [Theory]
    [InlineData(2048, 110, EventType.Ripple)]
    [InlineData(1000, 200, EventType.Ripple)]
    [InlineData(1000, 380, EventType.FastRipple)]
    [InlineData(8000, 450, EventType.FastRipple)]
    public async Task A_burst_is_found_once_with_its_measures(double rateHz, double hz, EventType type)
    {
        var bench = Detecting.Brain(1, 30, rateHz);
        bench.Burst(0, 10, 14 / hz, hz, 40);

        var found = Assert.Single((await Detecting.OnAsync(bench, "hfo")).Accepted);

        Assert.Equal(type, found.Type);
        Assert.Equal(10 + (7 / hz), found.OnsetSeconds + (found.DurationSeconds / 2), 0.005);
        Assert.Equal(1, found.FrequencyHz / hz, 0.03);
        Assert.Equal(40, found.Amplitude, 6.0);
        Assert.InRange(found.Cycles, 9, 14);
        Assert.InRange(found.Confidence, 0.99, 1);
    }

    [Fact]
    public async Task Sharp_spikes_pops_and_muscle_are_artefacts_and_a_ripple_on_a_spike_is_not()
    {
        var bench = Detecting.Brain(1, 40, 2048);
        var random = new Random(3);
        Detecting.Spike(bench, 0, 5, 1500);
        bench.Add(0, 10, 0.5, t => 400 * Math.Exp(-t / 0.05));
        bench.Add(0, 15, 0.4, t => 150 * (random.NextDouble() - 0.5) * Math.Sin(Math.PI * t / 0.4));
        Detecting.Spike(bench, 0, 20);
        bench.Burst(0, 19.96, 0.08, 160, 30);

        var all = (await Detecting.OnAsync(bench, "hfo")).All;

        Assert.Equal(
            [ArtefactReason.SharpTransient, ArtefactReason.ElectrodePop, ArtefactReason.Muscle, ArtefactReason.None],
            all.Select(found => found.Reason)
        );
        Assert.Equal((EventType.Ripple, EventTraits.OnSpike), (all[^1].Type, all[^1].Traits));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(400)]
    public void The_energy_that_pursuit_asks_for_is_where_the_threshold_would_begin_to_accept(int count)
    {
        var least = Bursts.LeastAcceptable(count, new(80, 250), 120, new());

        Assert.Equal((0, count), (Accepted(least), Accepted(least + 0.1001)));

        int Accepted(double energy) =>
            Bursts
                .Accept(
                    Enumerable.Repeat(new Burst(0, 0.1, 140, 1, energy, ArtefactReason.None), count),
                    new(80, 250),
                    120,
                    new()
                )
                .Count();
    }

    [Fact]
    public async Task A_ripple_on_a_stronger_burst_of_gamma_is_found_with_its_own_length()
    {
        var bench = Detecting.Brain(1, 30, 2048);
        bench.Burst(0, 10, 0.2, 70, 150);
        bench.Burst(0, 10.07, 0.06, 165, 25);

        var found = Assert.Single((await Detecting.OnAsync(bench, "hfo")).Accepted);

        Assert.Equal(165, found.FrequencyHz, 8.0);
        Assert.InRange(found.DurationSeconds, 0.03, 0.08);
    }

    [Theory]
    [InlineData(150, 10.06)]
    [InlineData(250, 10.25)]
    public void A_part_extends_its_event_only_when_it_is_half_as_tall(double energy, double endSeconds)
    {
        var strong = new Burst(10, 10.06, 120, 30, 300, ArtefactReason.None);
        var tail = new Burst(10.055, 10.25, 110, 10, energy, ArtefactReason.None);

        Assert.Equal(endSeconds, Assert.Single(Bursts.Join([strong, tail], 80)).EndSeconds);
    }

    [Fact]
    public async Task Dense_events_do_not_hide_each_other()
    {
        var bench = Detecting.Brain(1, 30, 2048);
        var random = new Random(4);
        for (var i = 0; i < 90; i++)
            bench.Burst(0, 0.5 + (i * 0.32) + (0.05 * random.NextDouble()), 0.07, 130 + (40 * random.NextDouble()), 25);

        Assert.InRange((await Detecting.OnAsync(bench, "hfo")).Accepted.Count, 88, 92);
    }

    [Theory]
    [InlineData(2048, 95)]
    [InlineData(2048, 110)]
    [InlineData(2048, 125)]
    [InlineData(2048, 144)]
    [InlineData(2048, 165)]
    [InlineData(999.5, 190)]
    [InlineData(999.5, 215)]
    public async Task An_oscillation_without_pause_is_flagged(double rateHz, double hz)
    {
        var bench = Detecting.Brain(2, 30, rateHz);
        var random = new Random(5);
        for (var seconds = 0.0; seconds < 30; seconds += 0.03)
            bench.Burst(0, seconds + (0.02 * random.NextDouble()), 0.1, hz - 4 + (8 * random.NextDouble()), 25);

        var found = (await Detecting.OnAsync(bench, "hfo"))
            .Accepted.Where(one => one.Traits.HasFlag(EventTraits.Continuous))
            .ToList();

        Assert.InRange(found.Count, 28, 30);
        Assert.All(found, one => Assert.Equal((0, true), (one.Channel, Math.Abs(one.FrequencyHz - hz) < 6)));
    }

    [Fact]
    public async Task Bands_and_neighbours_share_a_group()
    {
        var bench = Detecting.Brain(4, 20, 2048);
        bench.Burst(0, 5, 0.08, 140, 40);
        bench.Burst(1, 5, 0.08, 140, 40);
        bench.Burst(1, 5.02, 0.035, 400, 15);
        bench.Burst(3, 5, 0.08, 140, 40);

        Assert.Equal(
            [(0, 1), (1, 1), (1, 1), (3, 0)],
            (await Detecting.OnAsync(bench, "hfo")).Accepted.Select(found => (found.Channel, found.Group)).Order()
        );
    }

    [Fact]
    public async Task The_simulated_patient_is_detected_precisely()
    {
        using var patient = new SimulatedPatient(new() { Seconds = 120, Seed = 7 });
        var run = await Detecting.OnAsync(patient, "hfo", MontageKind.Bipolar);

        var card = new Scorecard().Add(
            patient.Truth(),
            planted => planted.IsOscillation,
            run.Accepted.Select(found => new ScoredEvent(
                run.Plan.Channels[found.Channel].Name,
                found.Type,
                found.OnsetSeconds,
                found.DurationSeconds
            ))
        );

        Assert.InRange(card.Precision, 0.93, 1);
        Assert.InRange(card.Recall(planted => planted.SnrDb >= 5), 0.93, 1);
    }

    [SharedFact]
    public async Task The_ripples_that_HFOApp_marks_in_its_example_are_found()
    {
        using var file = RecordingFile.Open(SharedData.PathOf("recordings/hfoapp-example.edf"));
        using var folder = new ScratchFolder();
        await Sozmap.RunAsync("analyze", file.Path, "--detectors", "hfo", "--out", folder.Root);
        var ripples = Sozmap.Table(folder.Root, "events.tsv").Where(row => row["type"] == "ripple").ToList();
        var marks = Sozmap.Table(SharedData.PathOf("recordings"), "hfoapp-example_events.tsv");

        Assert.InRange(
            marks.Count(mark =>
                ripples.Exists(row => row["channel"] == mark["channel"] && Math.Abs(Middle(row) - Middle(mark)) < 0.06)
            ),
            marks.Count - 1,
            marks.Count
        );

        static double Middle(Dictionary<string, string> row) => Number(row["onset"]) + (Number(row["duration"]) / 2);

        static double Number(string cell) => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture);
    }
}
