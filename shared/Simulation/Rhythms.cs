using SozMap.Contracts;

namespace SozMap.Simulation;

/// <summary>
/// An electrode's normal rhythms, whose single waves are as tall and as sharp as many a spike: alpha, mu or beta while
/// awake, and spindles and K-complexes while asleep.
/// </summary>
internal sealed class Rhythms(Scenario scenario, Shaft shaft)
{
    /// <summary>
    /// The patient wakes and sleeps in turn, far faster than anyone does, so that a short recording has both.
    /// </summary>
    private const double CycleSeconds = 300;

    private const double AwakeSeconds = 120;

    /// <summary>Time is cut into slots, and each holds one burst or none.</summary>
    private const double SlotSeconds = 4;

    private const double WakingBurstShare = 0.6;
    private const double SpindleShare = 0.35;
    private const double KComplexShare = 0.15;

    /// <summary>The share of the electrodes that take part in a spindle or a K-complex.</summary>
    private const double JoiningShare = 0.7;

    private const double KComplexSeconds = 1.4;

    /// <summary>All that may reach into this time.</summary>
    public IEnumerable<Source> Around(TimeRange time)
    {
        var first = Math.Max((long)(time.StartSeconds / SlotSeconds), 0);
        for (var slot = first; scenario.Rhythms && slot * SlotSeconds < time.EndSeconds; slot++)
        {
            var isAwake = slot * SlotSeconds % CycleSeconds < AwakeSeconds;
            if ((isAwake ? Waking(slot) : Sleeping(slot)) is { } source && !IsSuppressed(source))
                yield return source.Tabulated(scenario.RateHz);
        }
    }

    private bool IsSuppressed(Source source) => SeizureCourse.Quiet(scenario)?.Overlaps(source.Reach) == true;

    /// <summary>Each electrode has one waking rhythm, at one place and frequency.</summary>
    private Source? Waking(long slot)
    {
        var cortex = new SeededRandom(scenario.Seed, Purpose.Cortex, shaft.Index);
        var random = new SeededRandom(scenario.Seed, Purpose.Rhythms, shaft.Index, slot);
        if (random.Next() > WakingBurstShare)
            return null;
        var position = Position(ref cortex);
        var onset = (slot * SlotSeconds) + random.Between(0, 1);
        var snrDb = random.Between(6, 14);
        return (shaft.Index % 3) switch
        {
            0 => Burst(PlantedKind.Beta, cortex.Between(16, 26), random.Between(0.25, 0.8), Math.Sin),
            1 => Burst(PlantedKind.Alpha, cortex.Between(8.5, 11.5), random.Between(1, 3), Math.Sin),
            _ => Burst(PlantedKind.Mu, cortex.Between(8.5, 11), random.Between(1, 3), Shapes.Arch),
        };

        Source Burst(PlantedKind kind, double hz, double seconds, Func<double, double> cycle)
        {
            var time = new TimeRange(onset, onset + seconds);
            var gains = shaft.Scaled(shaft.Field(position, 1), kind, snrDb + (kind == PlantedKind.Beta ? 0 : 5));
            return new(kind, time, time, gains, t => Shapes.Waxing(t - onset, seconds, hz, cycle)) { FrequencyHz = hz };
        }
    }

    /// <summary>The electrodes share each slot's event, and join it with lags of their own.</summary>
    private Source? Sleeping(long slot)
    {
        var cortex = new SeededRandom(scenario.Seed, Purpose.Cortex, shaft.Index);
        var brain = new SeededRandom(scenario.Seed, Purpose.Sleep, 0, slot);
        var random = new SeededRandom(scenario.Seed, Purpose.Rhythms, shaft.Index, slot);
        var draw = brain.Next();
        if (draw > SpindleShare + KComplexShare || random.Next() > JoiningShare)
            return null;
        var field = shaft.Field(Position(ref cortex), 1.2);
        var onset = (slot * SlotSeconds) + brain.Between(0, 1.5) + cortex.Between(0, 0.08);
        if (draw < KComplexShare)
        {
            var wave = new TimeRange(onset, onset + KComplexSeconds);
            var tall = shaft.Scaled(field, PlantedKind.KComplex, random.Between(23, 29));
            return new(PlantedKind.KComplex, wave, wave, tall, t => Shapes.KComplex(t - onset));
        }
        var hz = brain.Between(11, 15);
        var time = new TimeRange(onset, onset + brain.Between(0.6, 2));
        var gains = shaft.Scaled(field, PlantedKind.Spindle, random.Between(11, 18));
        return new(PlantedKind.Spindle, time, time, gains, t => Shapes.Waxing(t - onset, time.Seconds, hz, Math.Sin))
        {
            FrequencyHz = hz,
        };
    }

    /// <summary>Near a contact of the outer half, where an electrode crosses the neocortex.</summary>
    private double Position(ref SeededRandom cortex) =>
        (shaft.Contacts / 2) + cortex.Below((shaft.Contacts / 2) - 1) + cortex.Between(-0.2, 0.2);
}
