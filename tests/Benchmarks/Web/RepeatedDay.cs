using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Simulation;
using SozMap.Storage;
using SozMap.Timeline;

namespace SozMap.Benchmarks.Web;

/// <summary>
/// A day of 128 bipolar channels at 2048 Hz without its 50 GB: one simulated minute in an EDF file, over and over.
/// </summary>
internal sealed class RepeatedDay : IRecording, IRecordingSource
{
    public const int Events = 40_000;
    public const double Seconds = 86_400;
    private const double FileSeconds = 60;
    private readonly RecordingFile file;

    public RepeatedDay(string path)
    {
        using (
            var patient = new SimulatedPatient(
                new()
                {
                    Seconds = FileSeconds,
                    Electrodes = 16,
                    Contacts = 9,
                }
            )
        )
            EdfWriter.Write(path, patient);
        file = RecordingFile.Open(path);
        Info = file.Info with { Stretches = [new(new(0, Seconds), 0)], Annotations = [] };
    }

    public RecordingInfo Info { get; }

    /// <summary>
    /// Stores a finished analysis of it: the minute's real cleaning plan in every segment, and events at random places.
    /// </summary>
    public async Task<Analysis> StoreAsync(IArtefactStore store, Workers workers)
    {
        var settings = new AnalysisSettings { Detection = new() { Detectors = ["hilbert"] } };
        var analysis = Planner.Create(
            Names.LocalSite,
            Names.LocalPatient,
            settings,
            [new(1, "day", Info, null, [])],
            []
        );
        var manifest = Segmenter.Cut(analysis.Recordings, settings, complete: true);
        var plan = await Denoising.Cleaner.PlanAsync(
            file,
            new(0, FileSeconds),
            new(0, FileSeconds),
            settings.Cleaning,
            null,
            workers,
            default
        );
        var dice = new Random(1);
        var events = Enumerable
            .Range(0, Events)
            .Select(_ => new DetectedEvent
            {
                OnsetSeconds = dice.NextDouble() * (Seconds - 1),
                DurationSeconds = 0.05f,
                Channel = dice.Next(128),
                Type = EventType.Ripple,
            })
            .OrderBy(one => one.OnsetSeconds)
            .ToList();
        foreach (var segment in manifest.Segments)
        {
            await store.PutJsonAsync(WorkKeys.Plan(analysis, segment), plan, default);
            await store.PutEventsAsync(
                analysis,
                segment,
                new SegmentEvents(
                    [new("hilbert", [], events.FindAll(one => segment.Core.Contains(one.OnsetSeconds)))],
                    []
                )
            );
        }
        await store.PutJsonAsync(Keys.Request(analysis.Ref), analysis, default);
        await store.PutJsonAsync(Keys.Manifest(analysis.Ref), manifest, default);
        await store.PutJsonAsync(Keys.ResultIndex(analysis.Ref), Array.Empty<string>(), default);
        return analysis;
    }

    public Task<IRecording> OpenAsync(Analysis analysis, int recording, CancellationToken cancellation) =>
        Task.FromResult<IRecording>(this);

    public void Read(SampleBlock block)
    {
        for (
            var start = Math.Floor(block.Stored.StartSeconds / FileSeconds) * FileSeconds;
            start < block.Stored.EndSeconds;
            start += FileSeconds
        )
        {
            var time = block.Stored.Clip(new(start, start + FileSeconds));
            using var part = new SampleBlock(
                file.Info,
                new TimeRange(time.StartSeconds - start, time.EndSeconds - start),
                block.Channels
            );
            file.Read(part);
            foreach (var channel in block.Channels)
            {
                var target = block.Shorts(channel)[
                    (int)(Info.Channels[channel].SampleAt(time.StartSeconds) - block.FirstSample(channel))..
                ];
                part.Shorts(channel)[..Math.Min(part.Count(channel), target.Length)].CopyTo(target);
            }
        }
    }

    public void Dispose() => file.Dispose();
}
