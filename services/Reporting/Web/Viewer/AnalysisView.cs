using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Recordings;
using SozMap.Pipeline;
using SozMap.Storage;
using SozMap.Timeline;

namespace SozMap.Reporting.Web.Viewer;

/// <summary>
/// A detection with the names that its indices stand for. It and its segment are seen from the file that holds its
/// onset.
/// </summary>
internal readonly record struct PlacedEvent(Segment Segment, string Channel, string Detector, DetectedEvent Event);

/// <summary>
/// An analysis's plans and events by time. While it runs, those that are not stored yet are simply absent.
/// </summary>
internal sealed class AnalysisView(IArtefactStore store, Analysis analysis, IReadOnlyList<Segment> segments)
{
    private readonly RecentValues<Segment, CleaningPlan> plans = new(64);
    private readonly RecentValues<Segment, PlacedEvent[]> events = new(32);
    private readonly RecentValues<int, CleaningPlan> names = new(64);
    private readonly Lock building = new();
    private Task<PlacedEvent[]>? all;

    public Analysis Analysis => analysis;

    private Stay Stay => Stay.Of(analysis);

    public IReadOnlyList<Segment> Segments => segments;

    public RecordingEntry Recording(int number) =>
        number >= 1 && number <= analysis.Recordings.Count
            ? Stay.Recording(number)
            : throw Refusal.Missing("recording");

    /// <summary>A file that has moved gets a status of its own, at which the viewer asks for it.</summary>
    public async Task<IRecording> SamplesAsync(IRecordingSource source, int recording, CancellationToken cancellation)
    {
        try
        {
            return await source.OpenAsync(analysis, recording, cancellation);
        }
        catch (InputException missing)
        {
            throw new Refusal(424, missing.Message);
        }
    }

    /// <summary>The plan of the segment nearest a time; null until one is stored.</summary>
    public async Task<CleaningPlan?> PlanAtAsync(int recording, double seconds, CancellationToken cancellation)
    {
        var own = SegmentsIn(recording).ToList();
        var nearest = own.OrderBy(segment => Distance(CoreIn(recording, segment), seconds))
            .ThenBy(segment => segment.Purpose);
        foreach (var segment in nearest.Take(4).Concat(own.Take(1)))
        {
            if (await PlanAsync(segment, cancellation) is { } plan)
                return plan;
        }
        return null;
    }

    /// <summary>Those that overlap a time.</summary>
    public async Task<List<PlacedEvent>> EventsInAsync(int recording, TimeRange time, CancellationToken cancellation)
    {
        var found = new List<PlacedEvent>();
        foreach (
            var segment in SegmentsIn(recording)
                .Where(segment => segment.IsForDetection && CoreIn(recording, segment).Overlaps(time.Widen(2)))
        )
        {
            var placed = events.Find(segment) ?? events.Set(segment, await ReadAsync(segment, cancellation));
            found.AddRange(
                placed.Where(one =>
                    one.Segment.Recording == recording
                    && one.Event.EndSeconds >= time.StartSeconds
                    && one.Event.OnsetSeconds < time.EndSeconds
                )
            );
        }
        return found;
    }

    /// <summary>
    /// In order of recording and onset. One reading serves every request, so none of them can cancel it.
    /// </summary>
    public Task<PlacedEvent[]> AllEventsAsync()
    {
        lock (building)
            return all = all is { IsFaulted: false } ? all : Task.Run(ReadAllAsync);
    }

    private static double Distance(TimeRange time, double seconds) =>
        time.Contains(seconds) ? -1 : Math.Max(time.StartSeconds - seconds, seconds - time.EndSeconds);

    /// <summary>A recording's own segments, and those of its neighbours that reach into it.</summary>
    private IEnumerable<Segment> SegmentsIn(int recording)
    {
        var stay = Stay;
        var whole = new TimeRange(0, Recording(recording).Info.Seconds);
        return segments.Where(segment =>
            segment.Recording == recording
            || (stay.Shift(segment.Recording, recording) is { } shift && segment.Core.Later(shift).Overlaps(whole))
        );
    }

    private TimeRange CoreIn(int recording, Segment segment) => Stay.SeenFrom(recording, segment).Core;

    private PlacedEvent Place(Segment segment, string channel, string detector, DetectedEvent found)
    {
        var onset = Stay.Locate(segment.Recording, found.OnsetSeconds);
        return new(
            Stay.SeenFrom(onset.Recording, segment),
            channel,
            detector,
            found with
            {
                OnsetSeconds = onset.Seconds,
            }
        );
    }

    private async Task<PlacedEvent[]> ReadAllAsync()
    {
        var found = new List<PlacedEvent>();
        foreach (
            var segment in segments
                .Where(segment => segment.IsForDetection)
                .OrderBy(segment => (segment.Recording, segment.Core.StartSeconds))
        )
            found.AddRange(await ReadAsync(segment, CancellationToken.None));
        return segments.Any(segment => segment.Purpose == SegmentPurpose.PeriIctal)
            ? [.. found.OrderBy(one => (one.Segment.Recording, one.Event.OnsetSeconds))]
            : [.. found];
    }

    private async Task<CleaningPlan?> PlanAsync(Segment segment, CancellationToken cancellation) =>
        plans.Find(segment)
        ?? (
            await store.FindJsonAsync<CleaningPlan>(WorkKeys.Plan(analysis, segment), cancellation) is { } plan
                ? plans.Set(segment, plan)
                : null
        );

    private async Task<PlacedEvent[]> ReadAsync(Segment segment, CancellationToken cancellation)
    {
        if (await store.FindEventsAsync(analysis, segment, cancellation) is not { } stored)
            return [];
        var plan = names.Find(segment.Recording)
            ?? names.Set(segment.Recording, await store.GetPlanAsync(analysis, segment, cancellation));

        // An epoch before a seizure may also be interictal time, whose events must not show twice.
        var shown = new List<TimeRange>();
        foreach (var other in segment.Purpose == SegmentPurpose.Interictal ? [] : segments)
        {
            if (
                other.Purpose == SegmentPurpose.Interictal
                && Stay.Shift(other.Recording, segment.Recording) is { } shift
                && other.Core.Later(shift).Overlaps(segment.Core)
            )
                shown.Add(other.Core.Later(shift));
        }
        return
        [
            .. from run in stored.Runs
            from found in run.Events
            where !shown.Exists(time => time.Contains(found.OnsetSeconds))
            orderby found.OnsetSeconds
            select Place(segment, plan.Channels[found.Channel].Name, run.Detector, found),
        ];
    }
}
