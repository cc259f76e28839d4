using System.Numerics;
using CsCheck;
using FftFlat;
using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Recordings;

namespace SozMap.Simulation.Tests;

public class SimulatedPatientTests
{
    private static readonly Scenario Quiet = new()
    {
        Seconds = 64,
        Electrodes = 1,
        MainsHz = null,
        Artefacts = false,
        Activity = 0,
        Rhythms = false,
    };

    [Fact]
    public void A_sample_does_not_depend_on_where_a_read_starts()
    {
        var patient = new SimulatedPatient(
            new()
            {
                Seconds = 30,
                RateHz = 1000,
                Electrodes = 2,
                Contacts = 5,
                SeizureSeconds = 18,
                Activity = 3,
            }
        );
        var whole = Enumerable.Range(0, 11).Select(channel => Read(patient, channel, new(0, 30))).ToArray();
        Gen.Select(Gen.Int[0, 10], Gen.Int[0, 28_000], Gen.Int[1, 2000])
            .ForAll(
                (channel, first, count) =>
                    Assert.Equal(
                        whole[channel][first..(first + count)],
                        Read(patient, channel, new(first / 1000.0, (first + count) / 1000.0))
                    ),
                cases: 200
            );
    }

    [Fact]
    public void Seeds_give_different_patients() =>
        Assert.NotEqual(Read(new(Quiet), 0, new(0, 1)), Read(new(Quiet with { Seed = 2 }), 0, new(0, 1)));

    [Fact]
    public void The_background_falls_as_a_power_law()
    {
        var samples = Read(new(Quiet), 0, new(0, 64));
        Assert.InRange(Math.Sqrt(Power(samples, new(0, 1024))), 30, 66);
        Assert.InRange(1 + Math.Log2(Power(samples, new(20, 40)) / Power(samples, new(40, 80))), 2.3, 3.05);
    }

    [Theory]
    [InlineData(PlantedKind.Ripple, 80, 250)]
    [InlineData(PlantedKind.FastRipple, 250, 500)]
    public void An_oscillation_has_the_snr_that_its_truth_states(PlantedKind kind, double lowHz, double highHz)
    {
        var active = new SimulatedPatient(Quiet with { Activity = 2 });
        var background = Bipolar(new(Quiet));
        var signal = Bipolar(active);
        var planted = active
            .Truth()
            .Where(item => item is { Channel: "A2-A3", OnSpike: false, SnrDb: > 0 } && item.Kind == kind)
            .ToList();
        Assert.True(planted.Count >= 5);
        var errors = planted.Select(item =>
        {
            var span = Enumerable.Range((int)(item.OnsetSeconds * 2048), (int)(item.DurationSeconds * 2048));
            return (
                    10
                    * Math.Log10(
                        span.Average(i => Math.Pow(signal[i] - background[i], 2))
                            / Power(background, new(lowHz, highHz))
                    )
                ) - item.SnrDb;
        });

        // The median, because an earlier spike's slow wave lies under a few.
        Assert.InRange(errors.Order().ElementAt(planted.Count / 2), -0.6, 0.6);
    }

    [Fact]
    public void Neighbours_share_their_slow_activity_and_distant_contacts_do_not()
    {
        var patient = new SimulatedPatient(Quiet with { Electrodes = 2 });
        double Correlation(int first, int second)
        {
            var one = Read(patient, first, new(0, 64));
            var other = Read(patient, second, new(0, 64));
            return one.Zip(other, (x, y) => x * y).Sum() / Math.Sqrt(one.Sum(x => x * x) * other.Sum(y => y * y));
        }

        Assert.InRange(Correlation(2, 3), 0.43, 0.63);
        Assert.InRange(Correlation(2, 4), 0.16, 0.36);
        Assert.InRange(Correlation(2, 6), -0.1, 0.1);
        Assert.InRange(Correlation(7, 8), -0.1, 0.1);
    }

    [Theory]
    [InlineData(PlantedKind.Alpha, 7, 13, false)]
    [InlineData(PlantedKind.Mu, 7, 13, false)]
    [InlineData(PlantedKind.Beta, 13, 31, false)]
    [InlineData(PlantedKind.Spindle, 9, 17, true)]
    [InlineData(PlantedKind.KComplex, 0.2, 4, true)]
    public void A_rhythm_has_its_band_its_state_and_the_height_that_its_truth_states(
        PlantedKind kind,
        double lowHz,
        double highHz,
        bool isAsleep
    )
    {
        var plain = Quiet with { Seconds = 300, Electrodes = 3 };
        var patient = new SimulatedPatient(plain with { Rhythms = true });
        var bursts = patient.Truth().Where(item => item.Kind == kind).ToList();
        Assert.All(bursts, burst => Assert.Equal(isAsleep, burst.OnsetSeconds >= 120));

        var tallest = bursts.MaxBy(burst => burst.SnrDb)!;
        var inner = patient.Info.Channels.Index().First(one => tallest.Channel.StartsWith(one.Item.Name)).Index;
        var slotSeconds = 4 * Math.Floor(tallest.OnsetSeconds / 4);
        var time = new TimeRange(slotSeconds, slotSeconds + 4);
        double[] wave = [.. Bipolar(patient, inner, time).Zip(Bipolar(new(plain), inner, time), (x, y) => x - y)];
        var backgroundUv = Math.Sqrt(Power(Bipolar(new(plain), inner, new(0, 64)), new(10, 60)));

        Assert.InRange(Power(wave, new(lowHz, highHz)) / Power(wave, new(0, 1024)), 0.75, 1);
        Assert.InRange((20 * Math.Log10(wave.Max(Math.Abs) / backgroundUv)) - tallest.SnrDb, -2, 1);
    }

    [Theory]
    [InlineData(OnsetPattern.Fast, 80, 130)]
    [InlineData(OnsetPattern.RhythmicSpikes, 13, 30)]
    [InlineData(OnsetPattern.SlowRhythm, 5, 8)]
    public void An_onset_lifts_the_band_of_its_pattern_and_only_a_fast_one_has_fast_activity(
        OnsetPattern pattern,
        double lowHz,
        double highHz
    )
    {
        var patient = new SimulatedPatient(Quiet with { SeizureSeconds = 10, Onset = pattern });
        double Gain(Band band) =>
            Power(Bipolar(patient, 1, new(10, 14)), band) / Power(Bipolar(patient, 1, new(0, 8)), band);

        Assert.True(Gain(new(lowHz, highHz)) > 20);
        Assert.Equal(pattern == OnsetPattern.Fast, Gain(new(80, 130)) > 2);
    }

    [Fact]
    public void Mains_has_harmonics()
    {
        var samples = Read(new(Quiet with { MainsHz = 60 }), 0, new(0, 64));
        Assert.True(Power(samples, new(179.5, 180.5)) > 20 * Power(samples, new(170, 171)));
    }

    [Fact]
    public void Healthy_cortex_leads_in_ripples_and_only_the_focus_has_fast_ripples()
    {
        var patient = new SimulatedPatient(new() { Seconds = 1200 });
        var clear = patient.Truth().Where(item => item.SnrDb > 5).ToList();
        Assert.StartsWith(
            "C",
            clear
                .Where(item => item.Kind == PlantedKind.Ripple)
                .CountBy(item => item.Channel)
                .MaxBy(pair => pair.Value)
                .Key
        );
        var fast = clear
            .Where(item => item.Kind == PlantedKind.FastRipple)
            .CountBy(item => item.Channel)
            .OrderByDescending(pair => pair.Value);
        Assert.Equal(patient.FocusChannels, fast.Take(3).Select(pair => pair.Key).Order());
        Assert.All(fast, pair => Assert.StartsWith("A", pair.Key));
    }

    [Fact]
    public void Nothing_is_planted_that_the_rate_cannot_hold() =>
        Assert.InRange(
            new SimulatedPatient(new() { RateHz = 500 }).Truth().Max(item => item.FrequencyHz) ?? 0,
            150,
            200
        );

    [Fact]
    public void Bad_contacts_are_flat_or_full_of_mains_and_hold_no_truth()
    {
        var patient = new SimulatedPatient(
            new()
            {
                Seconds = 64,
                Electrodes = 2,
                BadContacts = true,
            }
        );
        Assert.Equal(["A8", "B8"], patient.BadContacts);
        Assert.All(Read(patient, 7, new(0, 1)), sample => Assert.Equal(0, sample));
        var open = Read(patient, 15, new(0, 64));
        Assert.True(Power(open, new(49, 51)) > 0.8 * Power(open, new(0, 1024)));
        Assert.DoesNotContain(patient.Truth(), item => item.Channel.EndsWith('8'));
    }

    [Fact]
    public void A_seizure_starts_in_the_focus_and_reaches_b_later()
    {
        var patient = new SimulatedPatient(Quiet with { Electrodes = 2, SeizureSeconds = 10 });
        double Fast(int channel, double from) => Power(Read(patient, channel, new(from, from + 2)), new(60, 140));
        Assert.True(Fast(1, 11) > 20 * Fast(1, 5));
        Assert.True(Fast(9, 11) < 3 * Fast(9, 5));
        Assert.True(Fast(9, 17) > 5 * Fast(9, 5));
        Assert.Equal([10, 55], patient.Info.Annotations.Select(note => note.OnsetSeconds));
    }

    [Fact]
    public void The_end_of_a_month_can_be_read_without_its_start() =>
        Assert.InRange(
            Math.Sqrt(Power(Read(new(Quiet with { Seconds = 2_592_000 }), 0, new(2_591_992, 2_592_000)), new(0, 1024))),
            20,
            90
        );

    [Fact]
    public void An_impossible_scenario_is_refused() =>
        Assert.Contains(
            "rate",
            Assert.Throws<InputException>(() => new SimulatedPatient(new() { RateHz = double.NaN })).Message
        );

    private static double[] Bipolar(SimulatedPatient patient) => Bipolar(patient, 1, new(0, 64));

    private static double[] Bipolar(SimulatedPatient patient, int contact, TimeRange time) =>
        [.. Read(patient, contact, time).Zip(Read(patient, contact + 1, time), (inner, outer) => inner - outer)];

    private static double[] Read(SimulatedPatient patient, int channel, TimeRange time)
    {
        using var block = new SampleBlock(patient.Info, time, [channel]);
        patient.Read(block);
        return [.. block.Shorts(channel).ToArray().Select(sample => sample * patient.Info.Channels[channel].Gain)];
    }

    /// <summary>By Parseval's theorem, under a Hann window, at 2048 Hz.</summary>
    private static double Power(double[] samples, Band band)
    {
        var n = samples.Length;
        var spectrum = samples
            .Select((sample, i) => new Complex(sample * Math.Pow(Math.Sin(Math.PI * i / n), 2), 0))
            .ToArray();
        new FastFourierTransform(n).Forward(spectrum);
        return spectrum
                .Take(n / 2)
                .Where((_, bin) => band.Contains(bin * 2048.0 / n))
                .Sum(bin => 2 * bin.Magnitude * bin.Magnitude)
            / n
            / n
            / 0.375;
    }
}
