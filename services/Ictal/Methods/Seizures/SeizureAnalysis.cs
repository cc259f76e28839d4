using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Signal;
using SozMap.Traces;
using static System.FormattableString;

namespace SozMap.Ictal.Methods.Seizures;

/// <summary>A measure is null where the sampling rate rules its method out.</summary>
internal sealed record ChannelMeasures(
    int Channel,
    string Name,
    ChannelEnergy? Energy,
    ChannelRatio? Ratio,
    float[]? Features,
    bool IsObscured = false
);

/// <summary>Both indices and the clusters of one seizure, with what the reader must be warned of.</summary>
internal sealed class SeizureAnalysis(Seizure seizure, CleanSegment quiet, CleanSegment target, IctalSettings settings)
{
    /// <summary>Of the sampling rate. Above it, amplifiers' anti-alias filters have taken the signal.</summary>
    public const double UsableShare = 0.45;

    /// <summary>With fewer channels, starting together says nothing about the extent of an onset.</summary>
    private const int FewestForDiffuse = 5;

    private readonly List<string> warnings = [];

    private CleaningPlan Plan => target.Plan;

    private string Name => Invariant($"Seizure {seizure.Number} at {seizure.OnsetSeconds:0.#} s");

    /// <summary>What must be read of the baseline and of the seizure.</summary>
    public static (TimeRange Quiet, TimeRange Target) Times(
        Seizure seizure,
        IctalSettings settings,
        double marginSeconds
    ) =>
        (
            seizure.Baseline.Widen(marginSeconds),
            new TimeRange(
                seizure.Search.StartSeconds,
                seizure.Search.EndSeconds + settings.Bartolomei.HorizonSeconds
            ).Widen(marginSeconds)
        );

    public async Task<(SeizureResult Result, IReadOnlyList<ChannelMeasures> Measures)> RunAsync(
        bool cluster,
        Workers workers,
        CancellationToken cancellation
    )
    {
        int[] good = [.. Enumerable.Range(0, Plan.Channels.Count).Where(channel => Plan.Channels[channel].IsGood)];
        if (good.Length == 0)
            return (
                new(seizure, [], null, [$"{Name} has no indices: every channel is bad in the time before it."]),
                []
            );
        var rateHz = good.Min(target.RateHz);
        var energy = Usable(SeizureIndex.Energy, settings.Energy.Band, rateHz) is { } band
            ? settings.Energy with
            {
                Band = band,
            }
            : null;
        var ratio = Usable(SeizureIndex.Bartolomei, settings.Bartolomei.FastBand, rateHz) is { } fast
            ? settings.Bartolomei with
            {
                FastBand = fast,
            }
            : null;
        var fullBand =
            cluster && good.Length >= FullBand.FewestChannels
                ? settings.FullBand with
                {
                    HighestHz = Math.Min(settings.FullBand.HighestHz, UsableShare * rateHz),
                }
                : null;
        var measures = await workers.MapAsync(
            good.Length,
            i => Measure(good[i], energy, ratio, fullBand),
            cancellation
        );
        if (measures.Where(one => one.IsObscured).Select(one => one.Name).ToList() is [_, ..] obscured)
        {
            warnings.Add(
                $"{Name}: {string.Join(", ", obscured.Take(12))}{(obscured.Count > 12 ? " and more" : "")} seem to start where the signal is flat, clipped or missing, "
                    + "and get no onset. Check the traces, and give a true onset with --channel-onset."
            );
        }
        foreach (var mark in seizure.MarkedByHand.Where(mark => !measures.Any(one => IsFor(mark, one.Name))))
            warnings.Add(
                $"{Name}: --channel-onset names {mark.Channel}, which is no good channel of the montage, and was not used. ictal.tsv lists the channels."
            );

        var indices = new List<SeizureIndex>();
        if (energy is not null)
            indices.Add(
                Judge(
                    SeizureIndex.Energy,
                    measures,
                    [.. measures.Select(one => one.Energy!.OnsetSeconds)],
                    EnergyIndex.Indices([.. measures.Select(one => one.Energy!)], energy)
                )
            );
        if (ratio is not null)
            indices.Add(
                Judge(
                    SeizureIndex.Bartolomei,
                    measures,
                    [.. measures.Select(one => one.Ratio!.OnsetSeconds)],
                    BartolomeiIndex.Indices([.. measures.Select(one => one.Ratio!)], ratio)
                )
            );
        var ranked = indices.Find(index => index.HasOnset)?.Channels
            ?? [.. measures.Select(one => new ChannelIndex(one.Name, null, null))];
        var clusters = fullBand is null
            ? null
            : await workers.RunAsync(
                () => FullBand.Cluster([.. measures.Select(one => one.Features!)], ranked, fullBand),
                cancellation
            );
        return (new(seizure, indices, clusters, warnings), measures);
    }

    private static bool IsFor(ChannelOnset mark, string channel) =>
        mark.Channel.Equals(channel, StringComparison.OrdinalIgnoreCase);

    private Band? Usable(string method, Band band, double rateHz)
    {
        if (band.HighHz < rateHz / 2)
            return band;
        var cut = band with { HighHz = UsableShare * rateHz };
        var enough = cut.HighHz >= 1.3 * cut.LowHz;
        warnings.Add(
            Invariant(
                $"{Name}: sampling at {rateHz:0.##} Hz cannot hold {band}, so the {method} index {(enough ? $"uses {cut}" : "is left out")}."
            )
        );
        return enough ? cut : null;
    }

    private ChannelMeasures Measure(
        int channel,
        EnergyIndexSettings? energy,
        BartolomeiSettings? ratio,
        FullBandSettings? fullBand
    )
    {
        using var before = Excerpt.Of(quiet, channel);
        using var during = Excerpt.Of(target, channel);
        var name = Plan.Channels[channel].Name;
        var measures = new ChannelMeasures(
            channel,
            name,
            energy is null ? null : EnergyIndex.Measure(before, seizure.Baseline, during, seizure.Search, energy),
            ratio is null ? null : BartolomeiIndex.Measure(before, seizure.Baseline, during, seizure.Search, ratio),
            fullBand is null ? null : FullBand.Features(during, seizure.Search, fullBand)
        );
        return seizure.MarkedByHand.LastOrDefault(mark => IsFor(mark, name)) is not { Seconds: var marked }
            ? WithoutDeadOnsets(measures)
            : measures with
            {
                Energy = measures.Energy is { } found ? found with { OnsetSeconds = marked } : null,
                Ratio = measures.Ratio is { } change ? change with { OnsetSeconds = marked } : null,
            };
    }

    /// <summary>The edge of a dropout or of a stretch at the rail looks like an onset to both indices. Clipped peaks are briefer, and stay.</summary>
    private ChannelMeasures WithoutDeadOnsets(ChannelMeasures measures)
    {
        var energy = IsDead(measures.Energy?.OnsetSeconds);
        var ratio = IsDead(measures.Ratio?.OnsetSeconds);
        return measures with
        {
            Energy = energy ? measures.Energy! with { OnsetSeconds = null } : measures.Energy,
            Ratio = ratio ? measures.Ratio! with { OnsetSeconds = null } : measures.Ratio,
            IsObscured = energy || ratio,
        };

        bool IsDead(double? onset) =>
            onset is { } seconds
            && Plan.Channels[measures.Channel]
                .Dead.Any(dead =>
                    dead.Seconds > 1 && dead.Widen(settings.Bartolomei.WindowSeconds / 2).Contains(seconds)
                );
    }

    private SeizureIndex Judge(string method, ChannelMeasures[] measures, double?[] onsets, double[] values)
    {
        var largest = values.Max();
        if (largest is not > 0)
        {
            var setting = method == SeizureIndex.Energy ? "ictal.energy.threshold_sd" : "ictal.bartolomei.threshold";
            warnings.Add(
                $"{Name}: no channel crosses its threshold, so the {method} index ranks nothing. Check the onset and the baseline in the traces, or lower {setting}."
            );
            return new(method, [.. measures.Select(one => new ChannelIndex(one.Name, null, null))], false, false);
        }
        double[] times = [.. onsets.OfType<double>().Order()];
        // A channel or two may be dated early by noise, and must not hide the crowd behind them.
        var together = times
            .TakeWhile(start => start <= times[0] + (2 * settings.DiffuseSeconds))
            .Max(start => times.Count(time => time >= start && time <= start + settings.DiffuseSeconds));
        var diffuse = measures.Length >= FewestForDiffuse && together > settings.DiffuseShare * measures.Length;
        var leader = Array.IndexOf(values, largest);
        var slow =
            measures[leader].Ratio is { } ratio
            && onsets[leader] is { } onset
            && ratio.IsSlow(new(onset, onset + settings.Bartolomei.HorizonSeconds), settings);
        if (diffuse)
            warnings.Add(
                Invariant(
                    $"{Name} has a diffuse onset by the {method} index: {together} of {measures.Length} channels start within {settings.DiffuseSeconds:0.##} s. Its leader means little."
                )
            );
        if (slow)
            warnings.Add(
                $"{Name} has a slow onset by the {method} index: slow activity grows along with fast on its leader, {measures[leader].Name}. The index presumes a fast discharge, so check the traces."
            );
        if (times[0] < seizure.Search.StartSeconds + 0.01)
            warnings.Add(
                $"{Name}: by the {method} index a channel is already active where the search starts. The seizure may begin earlier: give an earlier onset or baseline."
            );
        return new(
            method,
            [.. measures.Select((one, i) => new ChannelIndex(one.Name, onsets[i], values[i] / largest))],
            diffuse,
            slow
        );
    }
}
