using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging;
using SozMap.Localization.Methods.Volumes;

namespace SozMap.Localization.Methods.Contacts;

/// <param name="Chains">Each from its tip.</param>
/// <param name="Metal">The points that were clustered.</param>
/// <param name="Unresolved">The middles of long, bright lines inside the skull in which no contacts could be told apart.</param>
/// <param name="Mask">What was taken to lie inside the skull.</param>
internal sealed record FoundShafts(List<Chain> Chains, List<Point3> Metal, List<Point3> Unresolved, Mask? Mask);

/// <summary>From a CT to the contacts of its depth electrodes, in the CT's frame.</summary>
internal static class ContactFinder
{
    private const int FewestContacts = 4;
    private const double DimmestHounsfield = 1200;

    /// <param name="ct">Taken after implantation.</param>
    /// <param name="brain">In the CT's frame. Without one, the CT's own skull serves.</param>
    public static FoundShafts Find(CtScan ct, Mask? brain = null)
    {
        var metal = ThinMetal.Find(ct.Volume);
        var mask = brain ?? IntracranialMask.FromCt(ct, metal.Select(point => point.Position));
        var depths = mask?.Depths();
        var seeds = ThinMetal.Seeds(metal, depths);
        var axes = ShaftMixture.Fit(seeds, Hough.Lines(seeds));
        var walked = axes.Select(axis => Stepping.Walk(ct, axis)).OfType<Chain>().Where(chain => IsShaft(chain, ct, depths));
        var chains = WithoutCables(Junctions.Join(Junctions.Settle(walked)).FindAll(chain => IsShaft(chain, ct, depths)));
        if (chains.Count == 0)
        {
            throw new InputException(
                "The CT shows no depth electrode: it has no row of four or more evenly spaced metal contacts inside the skull. Give the CT taken after "
                + "implantation, in slices of about 1 mm. For grids and strips, give their coordinates with --electrodes.");
        }
        var all = chains.SelectMany(chain => chain.Points).ToList();
        var ends = new ShaftEnds(ct, depths, ct.Volume.Grid.ToWorld.Apply(new Point3(ct.Volume.Grid.Nx, ct.Volume.Grid.Ny, ct.Volume.Grid.Nz) / 2));
        var unresolved = axes.Where(axis => IsUnresolved(axis, ct, depths, all, chains.Min(chain => chain.Level))).Select(axis => axis.At((axis.From + axis.To) / 2));
        return new([.. chains.Select(chain => ApartFromOthers(chain, chains, ct)).SelectMany(ends.FromTips)], seeds, [.. unresolved], mask);
    }

    private static bool IsShaft(Chain chain, CtScan ct, Volume? depths)
    {
        var points = chain.Points;
        return chain.Count >= FewestContacts
            && Spacing.Regularity([.. chain.Gaps]) > (chain.Count > 5 ? 0.59 : 0.99)
            && points.Select(point => (double)ct.Volume.At(point)).Median() > DimmestHounsfield
            && Enumerable.Range(2, chain.Count - 2).Select(chain.Misfit).Median() < 0.8
            && (depths is null || 2 * points.Count(point => depths.At(point, -1) > 0) > chain.Count);
    }

    /// <summary>A wire that crosses the slices at a slant looks beaded too, but it is fainter than the shafts and keeps no pitch of theirs.</summary>
    private static List<Chain> WithoutCables(List<Chain> chains)
    {
        var beaded = chains.FindAll(chain => chain.Beads.Count(bead => bead.Distinct) > 0.7 * chain.Count);
        var level = beaded.SelectMany(chain => chain.Beads).Select(bead => bead.Level).Median();
        return chains.FindAll(chain => chain.Level > 0.35 * level
            && (beaded.Count == 0 || beaded.Contains(chain) || (chain.Level > 0.7 * level && (chain.Count >= 8 || beaded.Exists(other => Spacing.Alike(chain.PitchMm, other.PitchMm))))));
    }

    private static Chain ApartFromOthers(Chain chain, List<Chain> chains, CtScan ct)
    {
        var (axis, others) = (Axis.Bent(chain.Points), chains.Where(other => !ReferenceEquals(other, chain)).SelectMany(other => other.Points).ToList());
        return new(chain.Beads.ConvertAll(bead => others.FindAll(other => other.DistanceTo(bead.Position) < 4.5) is [_, ..] rivals && !bead.Inferred
            ? bead with { Position = Centring.Centre(ct.Volume, axis.At(axis.Along(bead.Position)), axis.Tangent(axis.Along(bead.Position)), bead.Distinct ? 0.3 : 0, rivals) }
            : bead));
    }

    private static bool IsUnresolved(Axis axis, CtScan ct, Volume? depths, List<Point3> contacts, double dimmestLevel)
    {
        if (depths is null || axis.To - axis.From < 15 || depths.At(axis.At((axis.From + axis.To) / 2), -1) < 5
            || contacts.Count(contact => axis.Distance(contact) < 2 && axis.Beyond(axis.Along(contact)) < 10) >= 2)
        {
            return false;
        }
        return new Profile(ct, place => (axis.At(place), axis.Tangent(place)), axis.From, axis.To).Net.Select(value => (double)value).Median() > 0.4 * dimmestLevel;
    }
}
