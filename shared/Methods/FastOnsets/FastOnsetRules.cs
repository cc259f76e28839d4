using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using static System.FormattableString;

namespace SozMap.Methods.FastOnsets;

/// <summary>
/// What the two published indices share: both presume a focal, fast onset, and warn where there is none.
/// </summary>
internal sealed class FastOnsetRules(SeizureJob job, string method)
{
    /// <summary>With fewer channels, starting together says nothing about the extent of an onset.</summary>
    private const int FewestForDiffuse = 5;

    private const int MostNamed = 12;

    public List<string> Warnings { get; } = [];

    /// <summary>The band, or what the sampling rate leaves of it; null when that is too little.</summary>
    public static Band? Fit(Band band, double rateHz)
    {
        if (band.HighHz < rateHz / 2)
            return band;
        var cut = band with { HighHz = SeizureJob.UsableShare * rateHz };
        return cut.HighHz >= 1.3 * cut.LowHz ? cut : null;
    }

    /// <summary>As <see cref="Fit"/>, with a warning where the band is cut.</summary>
    public Band? Usable(Band band)
    {
        var usable = Fit(band, job.RateHz);
        if (usable != band)
        {
            var outcome = usable is null ? "is left out" : $"uses {usable}";
            Warnings.Add(
                Invariant($"{job.Name}: sampling at {job.RateHz:0.##} Hz cannot hold {band}, ")
                    + $"so the {method} index {outcome}."
            );
        }
        return usable;
    }

    /// <summary>
    /// The onsets that count: a user's mark wins, and the edge of a dropout or of a stretch at the rail, which looks
    /// like an onset to both indices, is none. Clipped peaks are briefer, and stay.
    /// </summary>
    public double?[] Settle(IEnumerable<double?> found)
    {
        var reachSeconds = job.Settings.Of<BartolomeiSettings>().WindowSeconds / 2;
        var obscured = new List<string>();
        double?[] onsets = [.. job.Channels.Zip(found, Settle)];
        if (obscured.Count > 0)
        {
            var names = string.Join(", ", obscured.Take(MostNamed)) + (obscured.Count > MostNamed ? " and more" : "");
            Warnings.Add(
                $"{job.Name}: {names} seem to start where the signal is flat, clipped or missing, "
                    + $"and get no onset. Check the traces, and give a true onset with {SettingName.ChannelOnset}."
            );
        }
        return onsets;

        double? Settle(SeizureChannel channel, double? onset)
        {
            if (channel.MarkedOnsetSeconds is not null || onset is not { } seconds)
                return channel.MarkedOnsetSeconds;
            if (!channel.Plan.Dead.Any(dead => dead.Seconds > 1 && dead.Widen(reachSeconds).Contains(seconds)))
                return onset;
            obscured.Add(channel.Name);
            return null;
        }
    }

    /// <summary>Scales the values to the leader's, and judges whether the leader can be trusted.</summary>
    public async Task<SeizureIndex> JudgeAsync(double?[] onsets, double[] values, string thresholdSetting)
    {
        var channels = job.Channels;
        var largest = values.Max();
        if (largest is not > 0)
        {
            Warnings.Add(
                $"{job.Name}: no channel crosses its threshold, so the {method} index ranks nothing. "
                    + $"Check the onset and the baseline in the traces, or lower {thresholdSetting}."
            );
            return new(method, [.. channels.Select(one => new ChannelIndex(one.Name, null, null))], false, false);
        }

        double[] times = [.. onsets.OfType<double>().Order()];
        var leader = Array.IndexOf(values, largest);
        var isDiffuse = IsDiffuse(times);
        var isSlow = await job.Workers.RunAsync(() => IsSlow(channels[leader], onsets[leader]), job.Cancellation);
        if (times[0] < job.Seizure.Search.StartSeconds + 0.01)
        {
            Warnings.Add(
                $"{job.Name}: by the {method} index a channel is already active where the search starts. "
                    + "The seizure may begin earlier: give an earlier onset or baseline."
            );
        }
        var indices = channels.Select((one, row) => new ChannelIndex(one.Name, onsets[row], values[row] / largest));
        return new(method, [.. indices], isDiffuse, isSlow);
    }

    private bool IsDiffuse(double[] times)
    {
        var settings = job.Settings.Ictal;
        var count = job.Channels.Count;

        // A channel or two may be dated early by noise, and must not hide the crowd behind them.
        var together = times
            .TakeWhile(start => start <= times[0] + (2 * settings.DiffuseSeconds))
            .Max(start => times.Count(time => time >= start && time <= start + settings.DiffuseSeconds));
        if (count < FewestForDiffuse || together <= settings.DiffuseShare * count)
            return false;
        Warnings.Add(
            $"{job.Name} has a diffuse onset by the {method} index: {together} of {count} channels start "
                + Invariant($"within {settings.DiffuseSeconds:0.##} s. Its leader means little.")
        );
        return true;
    }

    private bool IsSlow(SeizureChannel leader, double? onset)
    {
        var settings = job.Settings.Of<BartolomeiSettings>();
        if (onset is not { } seconds || Fit(settings.FastBand, job.RateHz) is not { } fast)
            return false;
        using var before = CleanExcerpt.Of(job.Quiet, leader.Index);
        using var during = CleanExcerpt.Of(job.Target, leader.Index);
        var seizure = job.Seizure;
        var ratio = BartolomeiIndex.Measure(
            before,
            seizure.Baseline,
            during,
            seizure.Search,
            settings with
            {
                FastBand = fast,
            }
        );
        if (!ratio.IsSlow(new(seconds, seconds + settings.HorizonSeconds), job.Settings.Ictal))
            return false;
        Warnings.Add(
            $"{job.Name} has a slow onset by the {method} index: slow activity grows along with fast on its leader, "
                + $"{leader.Name}. The index presumes a fast discharge, so check the traces."
        );
        return true;
    }
}
