namespace SozMap.Methods.Departure;

/// <summary>The moments at which a change is sought, and the frames that each is judged by.</summary>
/// <param name="Search">The frames in which an onset may lie.</param>
/// <param name="Frames">How many were measured, from before the search to after it.</param>
/// <param name="Settings">Of the index.</param>
internal sealed record Moments(Range Search, int Frames, DepartureSettings Settings)
{
    private const int Stride = 2;

    /// <summary>With less time left in the recording, no change can be told from a burst.</summary>
    private const double ShortestSeconds = 2;

    /// <summary>A frame's window reaches this many frames ahead, so the latest may already hold the change.</summary>
    private const int GuardFrames = 2;

    /// <summary>A window of a quarter of the usual length needs this much more, as noise is less even in it.</summary>
    private const float ShortWindowDb = 2;

    /// <summary>
    /// The seizure's first onset, once it is known. Later moments are compared with the time before it.
    /// </summary>
    public int? FirstOnset { get; init; }

    public int Count =>
        Math.Max(0, Math.Min(Search.End.Value, Frames - ShortestFrames + 1) - Search.Start.Value + Stride - 1) / Stride;

    private static int ShortestFrames => BandLevels.FramesIn(ShortestSeconds);

    private int SustainFrames => BandLevels.FramesIn(Settings.SustainSeconds);

    public static int In(double seconds) => BandLevels.FramesIn(seconds) / Stride;

    public int FrameOf(int moment) => Search.Start.Value + (Stride * moment);

    public Range After(int moment) => FrameOf(moment)..Math.Min(FrameOf(moment) + SustainFrames, Frames);

    public Range Recent(int moment)
    {
        var end = Math.Max(0, Math.Min(FrameOf(moment), FirstOnset ?? Frames) - GuardFrames);
        return Math.Max(0, end - BandLevels.FramesIn(Settings.RecentSeconds))..end;
    }

    /// <summary>What a moment loses when the recording ends before its window does.</summary>
    public float HandicapDb(int moment)
    {
        var length = After(moment).End.Value - FrameOf(moment);
        return ShortWindowDb * (MathF.Sqrt((float)SustainFrames / length) - 1);
    }
}
