using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Hfo;

/// <summary>From the atoms of a channel's windows to its events.</summary>
internal static class Bursts
{
    /// <summary>Atoms that overlap in time and lie within this many octaves are parts of one oscillation.</summary>
    private const double SameOctaves = 0.5;

    /// <summary>
    /// A part extends its event when it has this share of the strongest part's power: half its height.
    /// </summary>
    private const double ExtendingShare = 0.25;

    private const double FringeSeconds = 0.1;

    /// <summary>Peaks of Gaussian noise above an energy E number this x E x exp(-E) for each hertz and second.</summary>
    private const double NoisePeaks = 3;

    /// <summary>Joins the parts of one oscillation, and artefacts that touch. The strongest part gives the measures.</summary>
    /// <param name="bursts">Of one channel.</param>
    /// <param name="lowestHz">Of the bands that are sought. Gamma below it must not swallow a ripple that rides on
    /// it.</param>
    public static List<Burst> Join(List<Burst> bursts, double lowestHz)
    {
        // Muscle waxes and wanes, so its fringes are too weak to be known for what they are.
        var muscle = bursts.FindAll(burst => burst.Reason == ArtefactReason.Muscle);
        bursts.RemoveAll(burst =>
            burst.Reason == ArtefactReason.None
            && burst.Energy < Pursuit.AmidMuscleEnergy
            && muscle.Exists(other =>
                burst.StartSeconds < other.EndSeconds + FringeSeconds
                && other.StartSeconds < burst.EndSeconds + FringeSeconds
            )
        );
        var joined = new List<Burst>();
        var open = new List<Burst>();
        foreach (var next in bursts.OrderBy(burst => burst.StartSeconds))
        {
            var burst = next;
            for (var place = open.Count - 1; place >= 0; place--)
            {
                var earlier = open[place];
                if (earlier.EndSeconds < next.StartSeconds - 0.25)
                    joined.Add(earlier);
                else if (earlier.Overlaps(burst) && AreOne(earlier, burst, lowestHz))
                    burst = earlier.Energy >= burst.Energy ? Extend(earlier, burst) : Extend(burst, earlier);
                else
                    continue;
                open.RemoveAt(place);
            }
            open.Add(burst);
        }
        return [.. joined, .. open];
    }

    /// <summary>
    /// Keeps the strongest bursts for as long as noise would be expected to supply under a set share of them (Benjamini
    /// and Hochberg 1995). So a quiet channel needs strong evidence, and a busy one less. Gives each its confidence.
    /// </summary>
    public static IEnumerable<(Burst Burst, double Confidence)> Accept(
        IEnumerable<Burst> bursts,
        Band band,
        double seconds,
        HfoSettings settings
    )
    {
        var ranked = bursts.OrderByDescending(burst => burst.Energy).ToList();
        var count = ranked.Count;
        while (count > 0 && Expected(ranked[count - 1].Energy) > settings.FalseDiscoveryRate * count)
            count--;

        // True events spread over some 30 units of energy, while noise thins out within one.
        return ranked.Take(count).Select(burst => (burst, 1 / (1 + (30 * Expected(burst.Energy) / count))));

        double Expected(double energy) => NoiseAbove(energy, band, seconds);
    }

    /// <summary>The energy below which <see cref="Accept"/> keeps none of so many bursts, even if all are true.</summary>
    public static double LeastAcceptable(int bursts, Band band, double seconds, HfoSettings settings)
    {
        var energy = settings.LeastEnergy;
        while (bursts > 0 && NoiseAbove(energy + 0.1, band, seconds) > settings.FalseDiscoveryRate * bursts)
            energy += 0.1;
        return energy;
    }

    private static double NoiseAbove(double energy, Band band, double seconds) =>
        NoisePeaks * (band.HighHz - band.LowHz) * seconds * energy * Math.Exp(-energy);

    private static bool AreOne(Burst a, Burst b, double lowestHz)
    {
        if (a.Reason != ArtefactReason.None || b.Reason != ArtefactReason.None)
            return a.Reason != ArtefactReason.None && b.Reason != ArtefactReason.None;
        var (lower, upper) = a.Hz < b.Hz ? (a, b) : (b, a);
        var octaves = Math.Log2(upper.Hz / lower.Hz);
        var isHarmonic = Math.Abs(octaves - 1) < 0.1 && upper.Energy < lower.Energy / 3;
        return octaves < SameOctaves
            || isHarmonic
            || (lower.Hz >= lowestHz && (lower.Hz < Bands.FastRippleHz) == (upper.Hz < Bands.FastRippleHz));
    }

    private static Burst Extend(Burst strong, Burst weak) =>
        weak.PeakPower < ExtendingShare * strong.PeakPower && strong.Reason == ArtefactReason.None
            ? strong
            : strong with
            {
                StartSeconds = Math.Min(strong.StartSeconds, weak.StartSeconds),
                EndSeconds = Math.Max(strong.EndSeconds, weak.EndSeconds),
            };
}
