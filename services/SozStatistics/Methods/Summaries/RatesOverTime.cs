using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.SozStatistics.Methods.Counting;

namespace SozMap.SozStatistics.Methods.Summaries;

/// <summary>Interictal rates in equal bins of a round length.</summary>
internal sealed class RatesOverTime
{
    private static readonly double[] RoundSeconds =
    [
        10,
        20,
        30,
        60,
        120,
        300,
        600,
        900,
        1800,
        3600,
        7200,
        10_800,
        21_600,
        43_200,
        86_400,
    ];
    private readonly Clock clock;
    private readonly Tally[] bins = [];
    private readonly double startSeconds;
    private readonly double binSeconds;

    public RatesOverTime(Clock clock, IEnumerable<Segment> segments)
    {
        this.clock = clock;
        double first = double.PositiveInfinity,
            last = double.NegativeInfinity;
        foreach (var segment in segments.Where(segment => segment.Purpose == SegmentPurpose.Interictal))
        {
            first = Math.Min(first, clock.At(segment.Recording, segment.Core.StartSeconds));
            last = Math.Max(last, clock.At(segment.Recording, segment.Core.EndSeconds));
        }
        if (last <= first)
            return;
        for (var i = 0; i == 0 || last - startSeconds > binSeconds * RateTimeline.MostBins; i++)
        {
            binSeconds = i < RoundSeconds.Length ? RoundSeconds[i] : 2 * binSeconds;
            startSeconds = Math.Floor(first / binSeconds) * binSeconds;
        }
        bins = new Tally[(int)Math.Ceiling((last - startSeconds) / binSeconds)];
        for (var i = 0; i < bins.Length; i++)
            bins[i] = new();
    }

    public void Add(Placed placed)
    {
        var offset = clock.At(placed.Segment.Recording, 0) - startSeconds;
        var from = offset + placed.Segment.Core.StartSeconds;
        var to = offset + placed.Segment.Core.EndSeconds;
        var first = Math.Max(0, (int)(from / binSeconds));
        var last = Math.Min(bins.Length, (int)Math.Ceiling(to / binSeconds)) - 1;
        if (last < first)
            return;
        for (var bin = first; bin <= last; bin++)
            placed.AddSearches(
                bins[bin],
                new TimeRange((bin * binSeconds) - offset, ((bin + 1) * binSeconds) - offset).Clip(placed.Segment.Core)
            );
        placed.AddEvents(onset => bins[Math.Clamp((int)((offset + onset) / binSeconds), first, last)]);
    }

    public RateTimeline? Finish(Evidence evidence, ChannelHistory[] channels)
    {
        if (bins.Length == 0)
            return null;
        var series = new List<RateSeries>();
        for (var detector = 0; detector < evidence.Detectors.Count; detector++)
        {
            for (var type = EventType.Ripple; type < EventType.Artefact; type++)
            {
                var kinds = Tally.KindsOf(type);
                if (channels.Any(channel => evidence.Interictal.Minutes(detector, channel.Id, kinds) > 0))
                    series.Add(
                        new(
                            evidence.Detectors[detector],
                            type,
                            Array.ConvertAll(channels, channel => Rates(detector, channel, kinds))
                        )
                    );
            }
        }
        return new(clock.IsReal, startSeconds, binSeconds, Array.ConvertAll(bins, bin => bin.Seconds), series);
    }

    private float[] Rates(int detector, ChannelHistory channel, Kinds kinds)
    {
        var rates = new float[bins.Length];
        for (var i = 0; i < rates.Length; i++)
            rates[i] =
                channel.BadReason is null && bins[i].PerMinute(detector, channel.Id, kinds) is { } rate
                    ? (float)Math.Round(rate, 3)
                    : float.NaN;
        return rates;
    }
}
