namespace SozMap.Contracts.Recordings;

/// <summary>
/// What a live recording gained. A stretch is known by its start, and ends where the next one's samples begin.
/// </summary>
public sealed record FeedNews(IReadOnlyList<Stretch> Stretches, IReadOnlyList<Annotation> Annotations)
{
    public static FeedNews None { get; } = new([], []);

    public bool IsEmpty => Stretches.Count == 0 && Annotations.Count == 0;

    /// <summary>The part of this that a recording does not have yet.</summary>
    public FeedNews Beyond(RecordingInfo known) =>
        new(
            [
                .. Stretches.ExceptBy(known.Stretches.Select(stretch => stretch.StoredStartSeconds), stretch =>
                    stretch.StoredStartSeconds
                ),
            ],
            [.. Annotations.Except(known.Annotations)]
        );

    /// <summary>The recording with this news, and with samples up to a stored time.</summary>
    public RecordingInfo Extend(RecordingInfo known, double storedSeconds)
    {
        var fresh = Beyond(known);
        var starts = known.Stretches.Concat(fresh.Stretches).OrderBy(stretch => stretch.StoredStartSeconds).ToList();
        return known with
        {
            Stretches =
            [
                .. starts.Select(
                    (stretch, i) =>
                        EndingAt(stretch, i + 1 < starts.Count ? starts[i + 1].StoredStartSeconds : storedSeconds)
                ),
            ],
            Annotations =
            [
                .. known.Annotations.Concat(fresh.Annotations).OrderBy(annotation => annotation.OnsetSeconds),
            ],
        };
    }

    private static Stretch EndingAt(Stretch stretch, double storedSeconds) =>
        stretch with
        {
            Time = stretch.Time with
            {
                EndSeconds = stretch.Time.StartSeconds + Math.Max(0, storedSeconds - stretch.StoredStartSeconds),
            },
        };
}
