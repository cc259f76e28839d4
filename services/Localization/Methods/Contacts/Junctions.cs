namespace SozMap.Localization.Methods.Contacts;

/// <summary>Settles whose a contact is when the walks along two shafts both reached it.</summary>
internal static class Junctions
{
    private const double SameContactMm = 1.7;

    public static List<Chain> Settle(List<Chain> found)
    {
        // A row whose contacts each lie on another shaft of a finer pitch only runs across those shafts.
        bool Crosses(Chain chain, Chain other) =>
            other.PitchMm < 0.95 * chain.PitchMm && chain.Beads.Count(bead => Holds(other, bead)) == 1;
        bool IsRung(Chain chain) => 2 * found.Count(other => Crosses(chain, other)) > chain.Count;
        var chains = found.Where(chain => !IsRung(chain)).OrderByDescending(chain => chain.Count).ToList();
        for (var a = 0; a < chains.Count; a++)
        {
            for (var b = a + 1; b < chains.Count; b++)
                (chains[a], chains[b]) = Settle(chains[a], chains[b]);
        }
        return chains.FindAll(chain => chain.Count >= 3);
    }

    /// <summary>Joins the pieces of a shaft that bends too much for one axis.</summary>
    public static List<Chain> Join(List<Chain> pieces)
    {
        List<Chain> chains = [.. pieces];
        for (var a = 0; a < chains.Count; a++)
        {
            for (var b = a + 1; b < chains.Count; b++)
            {
                var first = chains[a];
                var second = chains[b];
                var joined = (
                    from head in new[] { first, first.Reversed() }
                    from tail in new[] { second, second.Reversed() }
                    let whole = new Chain([.. head.Beads, .. tail.Beads])
                    where Math.Max(whole.Misfit(head.Count), whole.Reversed().Misfit(tail.Count)) < 0.3 * head.PitchMm
                    select whole
                ).FirstOrDefault();
                if (joined is null)
                    continue;
                chains[a] = joined;
                chains.RemoveAt(b);
                b = a;
            }
        }
        return chains;
    }

    private static (Chain, Chain) Settle(Chain first, Chain second)
    {
        int Shared(Chain chain, Chain other) => chain.Beads.Count(bead => Holds(other, bead));
        if (Shared(second, first) == 0)
            return (first, second);
        if (second.Count - Shared(second, first) < 3)
            return (first, new([]));
        var (a, atEndOfA) = Facing(first, second);
        var (b, atEndOfB) = Facing(second, first);

        // A shaft that runs on past a contact owns it. Where both end in the same contacts, the cut that leaves both
        // most regular wins.
        var kept = Math.Min(atEndOfA, atEndOfB);
        double Misfit(Chain chain, int start, int count) => Enumerable.Range(start, count).Sum(chain.Misfit);
        var toA = Enumerable
            .Range(0, kept + 1)
            .MinBy(count => Misfit(a, a.Count - atEndOfA, count) + Misfit(b, b.Count - atEndOfB, kept - count));
        return (new(a.Beads[..(a.Count - atEndOfA + toA)]), new(b.Beads[..(b.Count - atEndOfB + kept - toA)]));
    }

    /// <summary>
    /// Turns a chain so that it ends at the other, and counts the beads to give up there: those shared, and a stray one
    /// past them.
    /// </summary>
    private static (Chain Chain, int Shared) Facing(Chain chain, Chain other)
    {
        int AtStart(Chain turned)
        {
            var startsAstray =
                turned.Count > 3
                && !Holds(other, turned.Beads[0])
                && Holds(other, turned.Beads[1])
                && turned.Reversed().Misfit(turned.Count - 1) > 0.5 * turned.PitchMm;
            var stray = startsAstray ? 1 : 0;
            return stray + turned.Beads.Skip(stray).TakeWhile(bead => Holds(other, bead)).Count();
        }
        var start = AtStart(chain);
        var end = AtStart(chain.Reversed());
        return start > end ? (chain.Reversed(), start) : (chain, end);
    }

    private static bool Holds(Chain chain, Bead bead) =>
        chain.Beads.Exists(own => own.Position.DistanceTo(bead.Position) < SameContactMm);
}
