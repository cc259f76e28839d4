namespace SozMap.Methods.Departure;

/// <summary>When a channel joined the seizure.</summary>
/// <param name="Frame">Of its onset.</param>
/// <param name="DepartureDb">The most that it reached in its first seconds.</param>
internal sealed record Recruitment(int Frame, float DepartureDb);

/// <summary>How far one channel stays above its references after each moment, in its most changed bands.</summary>
internal sealed class ChannelDeparture
{
    /// <summary>Rhythmic spikes lift many bands and a fast discharge few, so only this many count.</summary>
    public const int CountedBands = 3;

    /// <summary>The level that three frames in four reach. A spike or a pop fills too few to move it.</summary>
    private const double SustainedQuantile = 0.25;

    /// <summary>Recent time that stands further above the baseline is itself ictal, as under a late mark.</summary>
    private const float MostDriftDb = 8;

    /// <summary>A moment sees a change before it starts, so the best view of it comes up to this much later.</summary>
    private const double ForesightSeconds = 3.5;

    /// <summary>A discharge may build up for this long before it passes the threshold.</summary>
    private const double BuildUpSeconds = 3;

    /// <summary>The onset is where the level rises for good through this share of its full rise.</summary>
    private const float OnsetShare = 0.45f;

    private readonly BandLevels levels;
    private readonly Moments moments;
    private readonly DepartureBand[] bands;
    private readonly Contrast[][] contrasts;
    private readonly SharedRise[][] shared;

    public ChannelDeparture(
        BandLevels levels,
        Moments moments,
        DepartureBand[] bands,
        Contrast[][] contrasts,
        SharedRise[][] shared
    )
    {
        this.levels = levels;
        this.moments = moments;
        this.bands = bands;
        this.contrasts = contrasts;
        this.shared = shared;
        Decibels = new float[moments.Count];
        for (var moment = 0; moment < Decibels.Length; moment++)
        {
            var gains = Gains(moment);
            var rms = MathF.Sqrt(gains.Sum(gain => gain * gain) / CountedBands);
            Decibels[moment] = Math.Max(0, rms - moments.HandicapDb(moment));
        }
    }

    /// <summary>For each moment.</summary>
    public float[] Decibels { get; }

    public float PeakDb => Decibels.DefaultIfEmpty().Max();

    /// <summary>Null when it never departs that far.</summary>
    public Recruitment? Recruit(double leastDb)
    {
        // A faint early change must not lend its time to a strong later one.
        var thresholdDb = Math.Max(leastDb, Math.Min(PeakDb / 2, moments.Settings.IctalDb));
        var first = Array.FindIndex(Decibels, departure => departure >= thresholdDb);
        if (first < 0)
            return null;
        var clearest = Strongest(first, ForesightSeconds);
        var earliest = moments.FrameOf(first) - BandLevels.FramesIn(BuildUpSeconds);
        var frame = Onset(clearest, Math.Max(earliest, moments.Search.Start.Value));
        return new(frame, Decibels[Strongest(first, moments.Settings.SustainSeconds)]);
    }

    private int Strongest(int first, double seconds) =>
        Enumerable.Range(first, Math.Min(Moments.In(seconds), Decibels.Length - first)).MaxBy(one => Decibels[one]);

    /// <summary>
    /// The change point: from it on, the counted bands lie furthest above a share of their rise in sum.
    /// </summary>
    private int Onset(int moment, int earliest)
    {
        var gains = Gains(moment);
        var end = moments.After(moment).End.Value;
        var course = new float[end - earliest];
        var excess = new float[course.Length];
        for (var band = 0; band < bands.Length; band++)
        {
            Excess(moment, band, earliest, excess);
            for (var frame = 0; frame < course.Length && gains[band] > 0; frame++)
                course[frame] += gains[band] * excess[frame];
        }
        var full = BandLevels.Quantile(course.AsSpan(moments.FrameOf(moment) - earliest), 0.5);
        var onset = moments.FrameOf(moment);
        var sum = 0f;
        var best = 0f;
        for (var frame = course.Length - 1; frame >= 0; frame--)
        {
            sum += (course[frame] > 0 ? Math.Min(course[frame], full) : 0) - (OnsetShare * full);
            if (sum > best)
            {
                best = sum;
                onset = earliest + frame;
            }
        }
        return onset;
    }

    /// <summary>Each band's sustained and weighted excess; 0 for all but the counted bands.</summary>
    private float[] Gains(int moment)
    {
        var after = moments.After(moment);
        var gains = new float[bands.Length];
        Span<float> excess = stackalloc float[after.End.Value - after.Start.Value];
        for (var band = 0; band < bands.Length; band++)
        {
            Excess(moment, band, after.Start.Value, excess);
            foreach (ref var value in excess)
                value = value > 0 ? value : 0;
            gains[band] = bands[band].Weight * Signal.Quantiles.Of(excess, SustainedQuantile);
        }
        Span<float> sorted = stackalloc float[gains.Length];
        gains.CopyTo(sorted);
        sorted.Sort();
        foreach (var dropped in sorted[..^CountedBands])
            gains[Array.IndexOf(gains, dropped)] = 0;
        return gains;
    }

    /// <summary>A band's level over a moment's reference, from a frame on.</summary>
    private void Excess(int moment, int band, int firstFrame, Span<float> excess)
    {
        var source = bands[band].FollowsGlides ? Math.Min(band + 1, bands.Length - 1) : band;
        var ownDb = ReferenceDb(moment, band);
        var sourceDb = ReferenceDb(moment, source);
        for (var i = 0; i < excess.Length; i++)
            excess[i] = Math.Max(levels[band][firstFrame + i] - ownDb, levels[source][firstFrame + i] - sourceDb);
    }

    private float ReferenceDb(int moment, int band)
    {
        var baselineDb = contrasts[moment][band].Baseline.UpperDb + shared[moment][band].OverBaselineDb;
        var recentDb = contrasts[moment][band].Recent.UpperDb + shared[moment][band].OverRecentDb;
        var share = (float)moments.Settings.BaselineShare;
        return float.Lerp(Math.Min(recentDb, baselineDb + MostDriftDb), baselineDb, share);
    }
}
