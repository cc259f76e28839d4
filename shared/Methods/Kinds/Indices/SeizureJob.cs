using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Methods;

/// <summary>One good channel of a seizure.</summary>
/// <param name="Index">Into the plan's channels.</param>
/// <param name="Plan">Its name and dead time.</param>
/// <param name="MarkedOnsetSeconds">Where a user has put its onset, in place of the one that an index finds.</param>
public sealed record SeizureChannel(int Index, PlannedChannel Plan, double? MarkedOnsetSeconds)
{
    public string Name => Plan.Name;
}

/// <summary>A seizure and its baseline, read clean: what every index is given.</summary>
public sealed class SeizureJob : IDisposable
{
    /// <summary>Of the sampling rate. Above it, amplifiers' anti-alias filters have taken the signal.</summary>
    public const double UsableShare = 0.45;

    private SeizureJob() { }

    public required Seizure Seizure { get; init; }

    /// <summary>For an index that needs other time than the two below.</summary>
    public required IRecording Recording { get; init; }

    /// <summary>The baseline and its margins.</summary>
    public required CleanSegment Quiet { get; init; }

    /// <summary>The search window, what any index needs after it, and margins.</summary>
    public required CleanSegment Target { get; init; }

    public required AnalysisSettings Settings { get; init; }

    public required Workers Workers { get; init; }

    public required CancellationToken Cancellation { get; init; }

    /// <summary>The good channels, in the montage's order.</summary>
    public IReadOnlyList<SeizureChannel> Channels =>
        field ??= [
            .. Target
                .Plan.Channels.Select((channel, index) => new SeizureChannel(index, channel, MarkedOnset(channel)))
                .Where(channel => channel.Plan.IsGood),
        ];

    /// <summary>Of the slowest good channel.</summary>
    public double RateHz => Channels.Min(channel => Target.RateHz(channel.Index));

    /// <summary>How warnings begin.</summary>
    public string Name => FormattableString.Invariant($"Seizure {Seizure.Number} at {Seizure.OnsetSeconds:0.#} s");

    public static async Task<SeizureJob> ReadAsync(
        IRecording recording,
        CleaningPlan plan,
        Seizure seizure,
        AnalysisSettings settings,
        Workers workers,
        CancellationToken cancellation
    )
    {
        var search = seizure.Search with { EndSeconds = seizure.Search.EndSeconds + SecondsPastSearch(settings) };
        var quiet = await ReadAsync(seizure.Baseline, StretchAt(seizure.Baseline.StartSeconds));
        try
        {
            return new()
            {
                Seizure = seizure,
                Recording = recording,
                Quiet = quiet,
                Target = await ReadAsync(search, seizure.Bounds ?? StretchAt(seizure.OnsetSeconds)),
                Settings = settings,
                Workers = workers,
                Cancellation = cancellation,
            };
        }
        catch
        {
            quiet.Dispose();
            throw;
        }

        TimeRange StretchAt(double seconds) => recording.Info.StretchAt(seconds)!.Time;

        Task<CleanSegment> ReadAsync(TimeRange time, TimeRange bounds)
        {
            var padded = time.Widen(settings.Time.MarginSeconds).Clip(bounds);
            return workers.RunAsync(() => CleanSegment.Read(recording, plan, padded), cancellation);
        }
    }

    /// <summary>Measures every good channel, from its baseline and its seizure, on the workers.</summary>
    public Task<T[]> MapAsync<T>(Func<SeizureChannel, CleanExcerpt, CleanExcerpt, T> measure)
    {
        var channels = Channels;
        return Workers.MapAsync(
            channels.Count,
            row =>
            {
                using var before = CleanExcerpt.Of(Quiet, channels[row].Index);
                using var during = CleanExcerpt.Of(Target, channels[row].Index);
                return measure(channels[row], before, during);
            },
            Cancellation
        );
    }

    public void Dispose()
    {
        Quiet.Dispose();
        Target.Dispose();
    }

    internal static double SecondsPastSearch(AnalysisSettings settings) =>
        MethodList.Indices.Max(index => index.SecondsPastSearch(settings));

    private double? MarkedOnset(PlannedChannel channel) =>
        Seizure
            .MarkedByHand.LastOrDefault(mark => mark.Channel.Equals(channel.Name, StringComparison.OrdinalIgnoreCase))
            ?.Seconds;
}
