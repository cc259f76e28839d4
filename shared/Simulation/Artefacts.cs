using SozMap.Contracts;

namespace SozMap.Simulation;

/// <summary>What reaches the contacts from outside the brain.</summary>
internal static class Artefacts
{
    private const double SlotSeconds = 5;
    private const double PopsPerContactMinute = 0.25;
    private const double ContractionsPerMinute = 2;
    private const double BeatSeconds = 0.87;
    private const double MachineHz = 187.4;

    /// <summary>
    /// Relative to the fundamental. Power supplies draw current in peaks, which makes the odd ones stronger.
    /// </summary>
    private static readonly double[] Harmonics = [1, 0.08, 0.35, 0.04, 0.18, 0.02, 0.1];

    /// <summary>All that may reach into this time, and a few more.</summary>
    public static IEnumerable<Source> Around(Scenario scenario, Shaft shaft, TimeRange time)
    {
        if (!scenario.Artefacts)
            return [];
        var sources = new List<Source>();
        for (
            var slot = Math.Max((long)(time.StartSeconds / SlotSeconds) - 1, 0);
            slot * SlotSeconds < time.EndSeconds;
            slot++
        )
        {
            AddPops(sources, scenario, shaft, slot);
            AddMuscle(sources, scenario, shaft, slot);
        }

        // The heart's field is nearly even across the head, so a bipolar channel sees it well only on an electrode that
        // runs along it.
        var stepUv = shaft.Index == scenario.Electrodes - 1 && shaft.Index > 0 ? 70 : 3;
        return
        [
            .. sources,
            .. Heartbeats(
                scenario,
                time,
                [.. Enumerable.Range(0, shaft.Contacts).Select(contact => stepUv * (Math.Min(contact, 11) - 3.0))]
            ),
        ];
    }

    public static IEnumerable<Source> Heartbeats(Scenario scenario, TimeRange time, double[] gainsUv)
    {
        for (
            var beat = Math.Max((long)(time.StartSeconds / BeatSeconds) - 1, 1);
            (beat - 1) * BeatSeconds < time.EndSeconds;
            beat++
        )
        {
            // Breathing speeds and slows it.
            var peak =
                (beat * BeatSeconds)
                + (0.04 * Math.Sin(1.4 * beat))
                + new SeededRandom(scenario.Seed, Purpose.Heart, 0, beat).Between(-0.01, 0.01);
            yield return new(
                PlantedKind.Heartbeat,
                new(peak - 0.04, peak + 0.05),
                new(peak - 0.27, peak + 0.43),
                gainsUv,
                t => Shapes.Heartbeat(t - peak)
            );
        }
    }

    /// <summary>
    /// Mains with its harmonics, differing between contacts as their impedances do, and a machine's tone on electrode
    /// B.
    /// </summary>
    public static void AddTones(Span<double> samples, long firstSample, Scenario scenario, int contact, double gain)
    {
        if (scenario.MainsHz is not { } mainsHz)
            return;
        var random = new SeededRandom(scenario.Seed, Purpose.Mains, contact);
        var amplitudeUv = gain * random.Between(6, 24);
        for (var i = 0; i < Harmonics.Length; i++)
            AddTone(
                samples,
                firstSample,
                (i + 1) * mainsHz / scenario.RateHz,
                amplitudeUv * Harmonics[i],
                random.Between(0, 1.5)
            );
        if (contact / scenario.Contacts == 1)
            AddTone(
                samples,
                firstSample,
                MachineHz / scenario.RateHz,
                random.Between(1, 4),
                random.Between(0, Math.Tau)
            );
    }

    /// <summary>
    /// The recurrence restarts at fixed samples, so that a sample does not depend on where a read began.
    /// </summary>
    private static void AddTone(
        Span<double> samples,
        long firstSample,
        double cyclesPerSample,
        double amplitude,
        double phase
    )
    {
        const int Run = 256;
        if (cyclesPerSample > 0.45)
            return;
        var factor = 2 * Math.Cos(Math.Tau * cyclesPerSample);
        for (var start = firstSample / Run * Run; start < firstSample + samples.Length; start += Run)
        {
            var angle = phase + (Math.Tau * (start * cyclesPerSample % 1));
            var before = amplitude * Math.Sin(angle - (Math.Tau * cyclesPerSample));
            var now = amplitude * Math.Sin(angle);
            var shift = (int)(start - firstSample);
            for (var i = shift; i < Math.Min(shift + Run, samples.Length); i++)
            {
                if (i >= 0)
                    samples[i] += now;
                (before, now) = (now, (factor * now) - before);
            }
        }
    }

    private static void AddPops(List<Source> sources, Scenario scenario, Shaft shaft, long slot)
    {
        var random = new SeededRandom(scenario.Seed, Purpose.Events, -1 - shaft.Index, slot);
        if (random.Next() >= PopsPerContactMinute * shaft.Contacts * SlotSeconds / 60)
            return;
        var onset = (slot + random.Next()) * SlotSeconds;
        var decay = random.Between(0.02, 0.15);
        var rise = Math.Max(0.0004, 0.5 / scenario.RateHz);
        var gains = new double[shaft.Contacts];
        gains[random.Below(shaft.Contacts)] = random.Between(150, 700) * (random.Next() < 0.5 ? -1 : 1);
        sources.Add(
            new(PlantedKind.Pop, new(onset, onset + decay), new(onset, onset + (9 * decay)), gains, t =>
                Shapes.Pop(t - onset, rise, decay)
            )
        );
    }

    /// <summary>
    /// The temporal muscle lies over the outermost contacts of every electrode, and each hears its own motor units.
    /// </summary>
    private static void AddMuscle(List<Source> sources, Scenario scenario, Shaft shaft, long slot)
    {
        var random = new SeededRandom(scenario.Seed, Purpose.Muscle, -1, slot);
        if (random.Next() >= ContractionsPerMinute * SlotSeconds / 60)
            return;
        var onset = (slot + random.Next()) * SlotSeconds;
        var seconds = random.Between(0.2, 1.5);
        var rmsUv = random.Between(10, 40);
        var time = new TimeRange(onset, onset + seconds);
        for (var depth = 0; depth < Math.Min(3, shaft.Contacts - 3); depth++)
        {
            var gains = new double[shaft.Contacts];
            gains[^(depth + 1)] = rmsUv * Math.Pow(0.45, depth);
            var contact = (shaft.Index * shaft.Contacts) + depth;
            sources.Add(
                new(PlantedKind.Muscle, time, time, gains, t =>
                    Shapes.Taper(t - onset, seconds, 0.08) * Shapes.Muscle(t, scenario.Seed, contact)
                )
            );
        }
    }
}
