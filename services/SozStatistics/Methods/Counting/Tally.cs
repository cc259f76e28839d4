using System.Numerics.Tensors;
using SozMap.Contracts.Events;

namespace SozMap.SozStatistics.Methods.Counting;

/// <summary>The kinds of event that are counted apart.</summary>
[Flags]
internal enum Kinds
{
    PlainRipple = 1,
    PlainFastRipple = 2,
    Spike = 4,
    RippleOnSpike = 8,
    FastRippleOnSpike = 16,
    Ripple = PlainRipple | RippleOnSpike,
    FastRipple = PlainFastRipple | FastRippleOnSpike,
    OnSpike = RippleOnSpike | FastRippleOnSpike,
    All = Ripple | FastRipple | Spike,
}

/// <summary>Events, and the time in which they were sought, by detector and channel. It grows as these turn up.</summary>
internal sealed class Tally
{
    // A channel's cells: a count for each of the five kinds, then the seconds searched for each of the three types.
    private const int KindCount = 5;
    private const int TypeCount = 3;
    private const int Cells = KindCount + TypeCount;
    private double[][] detectors = [];

    /// <summary>Analysed, on any channel.</summary>
    public double Seconds { get; set; }

    public static Kinds KindsOf(EventType type) =>
        type switch
        {
            EventType.Ripple => Kinds.Ripple,
            EventType.FastRipple => Kinds.FastRipple,
            _ => Kinds.Spike,
        };

    public void AddEvent(int detector, int channel, EventType type, bool onSpike) =>
        Row(detector, channel + 1)[
            (channel * Cells) + (int)type + (onSpike && type != EventType.Spike ? TypeCount : 0)
        ]++;

    public void AddSearch(int detector, int channel, EventType type, double seconds) =>
        Row(detector, channel + 1)[(channel * Cells) + KindCount + (int)type] += seconds;

    public void Add(Tally other)
    {
        Seconds += other.Seconds;
        for (var detector = 0; detector < other.detectors.Length; detector++)
        {
            var cells = other.detectors[detector];
            var sums = Row(detector, cells.Length / Cells).AsSpan(0, cells.Length);
            TensorPrimitives.Add(sums, cells, sums);
        }
    }

    public void Clear()
    {
        Seconds = 0;
        foreach (var cells in detectors)
            Array.Clear(cells);
    }

    public double Count(int detector, int channel, Kinds kinds) => Read(detector, channel, kinds).Count;

    /// <summary>The longest time for which any of the kinds was sought.</summary>
    public double Minutes(int detector, int channel, Kinds kinds) => Read(detector, channel, kinds).Minutes;

    /// <summary>Each kind over its own time, summed; null when none was sought.</summary>
    public double? PerMinute(int detector, int channel, Kinds kinds) =>
        Read(detector, channel, kinds) is { Minutes: > 0 } read ? read.PerMinute : null;

    private (double Count, double Minutes, double PerMinute) Read(int detector, int channel, Kinds kinds)
    {
        if (detector >= detectors.Length || channel * Cells >= detectors[detector].Length)
            return default;
        var cells = detectors[detector].AsSpan(channel * Cells, Cells);
        double count = 0,
            longest = 0,
            rate = 0;
        for (var kind = 0; kind < KindCount; kind++)
        {
            if (((int)kinds & (1 << kind)) != 0 && cells[KindCount + (kind % TypeCount)] / 60 is > 1e-9 and var minutes)
            {
                count = count + cells[kind];
                longest = Math.Max(longest, minutes);
                rate = rate + (cells[kind] / minutes);
            }
        }

        // Equal counts must give equal rates, however they divide into kinds.
        return (count, longest, Math.Round(rate, 10));
    }

    private double[] Row(int detector, int channels)
    {
        while (detector >= detectors.Length)
            detectors = [.. detectors, []];
        if (channels * Cells > detectors[detector].Length)
            Array.Resize(ref detectors[detector], (channels + 15) / 16 * 16 * Cells);
        return detectors[detector];
    }
}
