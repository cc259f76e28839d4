using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Denoising.Methods;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Denoising;

/// <summary>Decides how a segment is read clean: its montage, bad contacts and notches.</summary>
public static class Cleaner
{
    /// <summary>
    /// A channel whose swing is below this share of its contact's is the difference of one signal with itself.
    /// </summary>
    private const double BridgedRatio = 1e-3;

    private const double WholeShare = 0.85;

    /// <summary>The montage alone, without a look at the samples.</summary>
    public static CleaningPlan MontageOnly(RecordingInfo info, CleaningSettings settings) =>
        Montage.Plan(info, settings, []);

    /// <param name="recording">The samples.</param>
    /// <param name="statistics">The time that decides, inside <paramref name="padded"/>.</param>
    /// <param name="padded">The time that the plan will be used on, inside one stretch.</param>
    /// <param name="settings">Of montage, quality and notches.</param>
    /// <param name="band">The scan for tones grows to hold it.</param>
    /// <param name="workers">Do the computing.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Task<CleaningPlan> PlanAsync(
        IRecording recording,
        TimeRange statistics,
        TimeRange padded,
        CleaningSettings settings,
        Band? band,
        Workers workers,
        CancellationToken cancellation
    ) =>
        PlanAsync(
            recording,
            statistics,
            padded,
            settings,
            band,
            workers,
            (_, spectrum) => spectrum.Dispose(),
            cancellation
        );

    /// <summary>
    /// The same, handing each channel's <see cref="CleanSegment.RawSpectrum"/> to <paramref name="keep"/> where it
    /// could be used again.
    /// </summary>
    internal static async Task<CleaningPlan> PlanAsync(
        IRecording recording,
        TimeRange statistics,
        TimeRange padded,
        CleaningSettings settings,
        Band? band,
        Workers workers,
        Action<int, Spectrum> keep,
        CancellationToken cancellation
    )
    {
        var info = recording.Info;
        var brain = Enumerable.Range(0, info.Channels.Count).Where(input => info.Channels[input].IsBrain).ToList();
        using var block = await workers.RunAsync(() => CleanSegment.ReadInputs(recording, padded, brain), cancellation);
        var measures = await workers.MapAsync(
            info.Channels.Count,
            input =>
                info.Channels[input] is { IsBrain: true, BadReason: null }
                    ? ContactMeasures.Of(
                        block,
                        input,
                        Index(input, statistics.StartSeconds),
                        Index(input, statistics.EndSeconds),
                        settings.Quality
                    )
                    : null,
            cancellation
        );
        var plan = Montage.Plan(info, settings, Quality.Judge(info, measures, padded.StartSeconds, settings.Quality));

        var scan = new Band(
            Math.Min(settings.Notch.Scan.LowHz, band?.LowHz ?? double.MaxValue),
            Math.Max(settings.Notch.Scan.HighHz, band?.HighHz ?? 0)
        );
        using var montage = new CleanSegment(block, plan, padded);
        var channels = await workers.MapAsync(plan.Channels.Count, Examine, cancellation);
        if (!settings.Denoise)
            return plan with { Channels = channels };

        var shown = Mains.Detect(channels.SelectMany(channel => channel.Notches));
        var mainsHz = settings.MainsHz ?? shown ?? info.MainsHz;
        var stated = settings.MainsHz ?? info.MainsHz;
        var topHz = Math.Min(scan.HighHz, brain.Max(input => info.Channels[input].RateHz) / 2);
        return plan with
        {
            Channels =
            [
                .. channels.Select(channel =>
                    channel with
                    {
                        Notches = Mains.Apply(channel.Notches, mainsHz, scan, settings.Notch),
                    }
                ),
            ],
            MainsHz = mainsHz,
            Scanned = topHz > scan.LowHz ? scan with { HighHz = topHz } : new(Math.Min(45, topHz / 2), topHz),
            Warnings =
                shown is null || stated is null || shown == stated
                    ? plan.Warnings
                    :
                    [
                        .. plan.Warnings,
                        $"Mains is given as {stated} Hz, but the signal shows {shown} Hz. "
                            + $"Check {(settings.MainsHz is null ? "the file's metadata" : SettingName.Mains)}.",
                    ],
        };

        int Index(int input, double seconds) =>
            (int)
                Math.Clamp(
                    Math.Round((seconds - padded.StartSeconds) * info.Channels[input].RateHz),
                    0,
                    block.Count(input)
                );

        PlannedChannel Examine(int index)
        {
            var channel = plan.Channels[index];
            if (!channel.IsGood)
                return channel;
            var first = Index(channel.Input, statistics.StartSeconds);
            var count = Index(channel.Input, statistics.EndSeconds) - first;
            if (
                channel.Reference is not null
                && IsSilent(index, first, count, BridgedRatio * measures[channel.Input]!.Swing)
            )
                return channel with { BadReason = "flat (the same signal as its reference)" };
            if (!settings.Denoise || count < 16)
                return channel;

            // The taper all but hides the margins, so they may stay in.
            var whole = count >= WholeShare * montage.Count(index);
            var spectrum = whole
                ? montage.RawSpectrum(index, 0, montage.Count(index))
                : montage.RawSpectrum(index, first, count);
            using var notch = SmartNotch.Of(spectrum, scan.HighHz, settings.Notch);
            if (whole && montage.IsSettled)
                keep(index, spectrum);
            else
                spectrum.Dispose();
            return channel with { Notches = notch.Find(scan) };
        }

        bool IsSilent(int index, int first, int count, double swing)
        {
            Span<float> window = new float[Math.Min(count, 256)];
            for (var i = 0; i <= 8; i++)
            {
                montage.Raw(index, window, first + (int)((long)(count - window.Length) * i / 8));
                if (Kernels.Best.Measure(window, window[0]).Sd > swing)
                    return false;
            }
            return true;
        }
    }
}
