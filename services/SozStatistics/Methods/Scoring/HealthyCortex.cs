using MathNet.Numerics;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Settings;
using SozMap.SozStatistics.Methods.Counting;
using static System.FormattableString;

namespace SozMap.SozStatistics.Methods.Scoring;

/// <summary>Where a channel's rate lies against the most that healthy cortex reaches.</summary>
internal enum Standing
{
    Within,

    /// <summary>Above it, but on so few events that chance could have done that.</summary>
    Doubtful,
    Beyond,
}

/// <summary>
/// Compares channels with healthy cortex. The limits are rates, not counts, so a healthy channel's steady trickle
/// of events never adds up to a focus, however long the stay.
/// </summary>
internal sealed class HealthyCortex(Evidence evidence, ChannelHistory[] channels, Scorer scorer, FocusSettings settings)
{
    /// <summary>How often a channel at the very limit may seem beyond it.</summary>
    private const double Chance = 0.1;

    /// <summary>
    /// The terms that have a range. Plain ripples, other detectors' events and reviewed events have none.
    /// </summary>
    private readonly List<Term> terms = scorer.Terms.FindAll(term =>
        term is { Weight: > 0, Kind: ScorePartKind.Spike or ScorePartKind.FastRipple or ScorePartKind.SpikeRipple }
        && evidence.Detectors[term.Detector] != RankConfirmedEvents.Detector
    );

    private Term? Spikes => terms.Find(term => term.Kind == ScorePartKind.Spike);

    /// <summary>Events with a range were found, and no channel has more of them than that.</summary>
    public bool HoldsEveryChannel =>
        terms.Exists(term => channels.Any(one => evidence.Interictal.Count(term.Detector, one.Id, term.Kinds) > 0))
        && channels.All(channel => channel.BadReason is not null || terms.TrueForAll(term => IsWithin(term, channel)));

    /// <summary>The limits of the rates that were measured, as a phrase.</summary>
    public string Limits
    {
        get
        {
            var limits = new List<string>();
            if (Spikes is not null)
            {
                limits.Add(Invariant($"{settings.HealthySpikesPerMinute} spikes"));
                limits.Add(Invariant($"{settings.HealthyUnmistakablePerMinute} unmistakable spikes"));
            }
            if (terms.Exists(term => term.Kind != ScorePartKind.Spike))
                limits.Add(
                    Invariant($"{settings.HealthyOscillationsPerMinute} fast ripples or oscillations on spikes")
                );
            return limits.Count == 0 ? "" : $"{Focus.List(limits)} a minute";
        }
    }

    /// <summary>True also of a term that has no range.</summary>
    public bool IsExceeded(Term term, int[] area) =>
        !terms.Contains(term) || area.Any(channel => Of(term, channels[channel]) == Standing.Beyond);

    /// <summary>The area without the channels that owe their place to no more spikes than healthy cortex has.</summary>
    public int[] Trim(int[] area, List<ScorePart>[] parts)
    {
        return Spikes is not null && Array.FindAll(area, Stays) is [_, ..] rest ? rest : area;

        bool Stays(int channel)
        {
            var points = parts[channel].Sum(part => part.Points);
            var benignPoints = parts[channel]
                .Where(part => part.Kind is ScorePartKind.Spike or ScorePartKind.Ripple)
                .Sum(part => part.Points);
            return benignPoints <= points / 2 || !terms.TrueForAll(term => IsWithin(term, channels[channel]));
        }
    }

    /// <summary>Null unless our detector sought spikes.</summary>
    public HealthyRange? Range()
    {
        if (Spikes is not { } spikes)
            return null;
        var tally = evidence.Interictal;
        var rates = new List<SpikeRates>();
        foreach (var channel in channels.Where(channel => channel.BadReason is null))
        {
            if (tally.Minutes(spikes.Detector, channel.Id, spikes.Kinds) is not (> 0 and var minutes))
                continue;
            var all = tally.Count(spikes.Detector, channel.Id, spikes.Kinds);
            rates.Add(new(channel.Name, all / minutes, tally.Unmistakable(spikes.Detector, channel.Id) / minutes));
        }
        return new(settings.HealthySpikesPerMinute, settings.HealthyUnmistakablePerMinute, rates);
    }

    private static Standing Compare(double count, double minutes, double limitPerMinute)
    {
        var expected = limitPerMinute * minutes;
        if (count <= expected)
            return Standing.Within;

        // This is the Poisson distribution's upper tail.
        return SpecialFunctions.GammaLowerRegularized(count, expected) <= Chance ? Standing.Beyond : Standing.Doubtful;
    }

    private bool IsWithin(Term term, ChannelHistory channel) => Of(term, channel) == Standing.Within;

    private Standing Of(Term term, ChannelHistory channel)
    {
        var tally = evidence.Interictal;
        var count = tally.Count(term.Detector, channel.Id, term.Kinds);
        var minutes = tally.Minutes(term.Detector, channel.Id, term.Kinds);
        if (term.Kind != ScorePartKind.Spike)
            return Compare(count, minutes, settings.HealthyOscillationsPerMinute);
        var all = Compare(count, minutes, settings.HealthySpikesPerMinute);
        var sure = Compare(
            tally.Unmistakable(term.Detector, channel.Id),
            minutes,
            settings.HealthyUnmistakablePerMinute
        );
        return all > sure ? all : sure;
    }
}
