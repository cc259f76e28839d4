using SozMap.Contracts.Anatomy;
using SozMap.Imaging;

namespace SozMap.Localization.Methods.Volumes;

/// <summary>What lies inside the skull. Each method gives null when what it finds is not the size of a brain.</summary>
internal static class IntracranialMask
{
    private const double CellMm = 2;

    /// <summary>
    /// The largest body of soft tissue that a ball too big for the scalp, a burr hole or a foramen can roll in.
    /// </summary>
    public static Mask? FromCt(CtScan ct, IEnumerable<Point3> thinMetal)
    {
        if (ct.Thresholded)
            return null;
        var small = ct.Volume.Shrink(CellMm);
        var soft = Mask.Of(small, value => value is > -200 and < 160);

        // Shafts and their streaks would otherwise cut the brain into pieces.
        var metal = new Mask(soft.Grid, new bool[soft.Grid.Count]);
        foreach (var index in thinMetal.Select(soft.Grid.Find).Where(index => index >= 0))
            metal.Inside[index] = true;
        var open = soft.Not().And(metal.Grown(3).Not()).PartsAbove(millilitres: 2).Not();
        Mask Rolled(Mask room, double ballMm) =>
            room.Eroded(ballMm).Largest().Grown(ballMm + CellMm).And(room).Filled();
        var inside = Rolled(open, 7);

        // Where bone is missing the ball escapes into the face. Then a scalp's thickness under the skin closes the
        // hole.
        if (inside.Millilitres > 2000)
            inside = Rolled(open.And(Mask.Of(small, value => value > -400).Filled().Eroded(10)), 12);
        return Plausible(inside);
    }

    /// <summary>The largest body as bright as brain that is left when its thin bridges to the scalp are cut.</summary>
    public static Mask? FromT1(Volume t1)
    {
        const double BallMm = 4.5;
        var small = t1.Shrink(CellMm);
        var sample = small.SortedSample();
        var floor = sample[sample.Length / 50];
        var core = Mask.Of(small, value => value > floor + (0.12 * (sample[sample.Length * 49 / 50] - floor)))
            .Filled()
            .Eroded(25);
        var white = small
            .Values.Where((_, index) => core.Inside[index])
            .Select(value => (double)value - floor)
            .Quantile(0.8);

        // The darker the cut, the more cortex stays, until the mask leaks into the neck and its size jumps.
        Mask? best = null;
        foreach (var cut in (double[])[0.68, 0.6, 0.52, 0.45])
        {
            var tissue = Mask.Of(small, value => value - floor > cut * white && value - floor < 1.35 * white);
            var brain = tissue.Eroded(BallMm).Largest().Grown(BallMm + 2.5).And(tissue);
            if (best is not null && brain.Millilitres > Math.Max(1.35 * best.Millilitres, 900))
                break;
            best = brain;
        }
        return Plausible(best!.Grown(4).Filled().Eroded(3));
    }

    /// <summary>From a skull-stripped image, such as FreeSurfer's brainmask.</summary>
    public static Mask? FromStripped(Volume brain) =>
        Plausible(Mask.Of(brain.Shrink(CellMm), value => value > 0).Filled());

    private static Mask? Plausible(Mask mask) => mask.Millilitres is > 250 and < 3000 ? mask : null;
}
