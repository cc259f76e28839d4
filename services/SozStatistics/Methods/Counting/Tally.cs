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

/// <summary>
/// Events and the time in which they were sought, by detector and channel, and markers' weighted values. It grows as
/// these turn up. Pooling over time, nights and resamples is the adding of tallies.
/// </summary>
internal sealed class Tally
{
    // A channel's cells: a count for each of the five kinds, the seconds searched for each of the three types, and
    // the count of unmistakable spikes.
    private const int KindCount = 5;
    private const int TypeCount = 3;
    private const int UnmistakableCell = KindCount + TypeCount;
    private const int Cells = UnmistakableCell + 1;

    // A marker's cells for a channel: the sum of its weighted values, then that of the weights.
    private const int MarkerCells = 2;

    private double[][] detectors = [];
    private double[][] markers = [];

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

    /// <summary>Notes that a spike which was added is unmistakable.</summary>
    public void AddUnmistakable(int detector, int channel) =>
        Row(detector, channel + 1)[(channel * Cells) + UnmistakableCell]++;

    public void AddSearch(int detector, int channel, EventType type, double seconds) =>
        Row(detector, channel + 1)[(channel * Cells) + KindCount + (int)type] += seconds;

    public void AddValue(int marker, int channel, double value, double weight)
    {
        var cells = Row(ref markers, marker, (channel + 1) * MarkerCells).AsSpan(channel * MarkerCells);
        cells[0] += value * weight;
        cells[1] += weight;
    }

    public void Add(Tally other)
    {
        Seconds += other.Seconds;
        Add(other.detectors, ref detectors);
        Add(other.markers, ref markers);
    }

    public void Clear()
    {
        Seconds = 0;
        foreach (var cells in detectors.Concat(markers))
            Array.Clear(cells);
    }

    /// <summary>Null where the marker was not measured.</summary>
    public double? Mean(int marker, int channel)
    {
        if (marker >= markers.Length || channel * MarkerCells >= markers[marker].Length)
            return null;
        var cells = markers[marker].AsSpan(channel * MarkerCells);
        return cells[1] > 0 ? cells[0] / cells[1] : null;
    }

    public double Count(int detector, int channel, Kinds kinds) => Read(detector, channel, kinds).Count;

    public double Unmistakable(int detector, int channel) =>
        detector < detectors.Length && channel * Cells < detectors[detector].Length
            ? detectors[detector][(channel * Cells) + UnmistakableCell]
            : 0;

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
            var isWanted = ((int)kinds & (1 << kind)) != 0;
            var minutes = cells[KindCount + (kind % TypeCount)] / 60;
            if (!isWanted || minutes <= 1e-9)
                continue;
            count += cells[kind];
            longest = Math.Max(longest, minutes);
            rate += cells[kind] / minutes;
        }

        // Equal counts must give equal rates, however they divide into kinds.
        return (count, longest, Math.Round(rate, 10));
    }

    private double[] Row(int detector, int channels) => Row(ref detectors, detector, channels * Cells);

    private static void Add(double[][] rows, ref double[][] totals)
    {
        for (var row = 0; row < rows.Length; row++)
        {
            var sums = Row(ref totals, row, rows[row].Length).AsSpan(0, rows[row].Length);
            TensorPrimitives.Add(sums, rows[row], sums);
        }
    }

    /// <summary>A row with at least so many cells.</summary>
    private static double[] Row(ref double[][] rows, int row, int cells)
    {
        const int Step = 16 * Cells;
        while (row >= rows.Length)
            rows = [.. rows, []];
        if (cells > rows[row].Length)
            Array.Resize(ref rows[row], (cells + Step - 1) / Step * Step);
        return rows[row];
    }
}
