using System.Globalization;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.SozStatistics.Methods.Counting;

namespace SozMap.SozStatistics.Methods.Scoring;

/// <summary>One kind of interictal event in the score.</summary>
internal sealed record Term(ScorePartKind Kind, int Detector, Kinds Kinds, double Weight);

/// <summary>
/// The score. Interictal rates are weighted, summed and scaled by the leader's; seizures give their mean index; and the
/// two are mixed in fixed shares. Every part is in proportion to its measure, so a channel's points add up to its score.
/// </summary>
internal sealed class Scorer
{
    private readonly ChannelHistory[] channels;
    private readonly ScoreSettings settings;
    private readonly bool[] good;
    private readonly bool hasLeadingIndex;
    private readonly MarkerShares shares;

    public Scorer(Evidence evidence, ChannelHistory[] channels, ScoreSettings settings)
    {
        this.channels = channels;
        this.settings = settings;
        good = Array.ConvertAll(channels, channel => channel.BadReason is null);
        int Id(string ours) =>
            Math.Max(evidence.Detectors.IndexOf(ours), evidence.Detectors.IndexOf(RankConfirmedEvents.Detector));
        bool Sought(Term term) =>
            term.Detector >= 0
            && channels.Any(channel =>
                channel.BadReason is null && evidence.Interictal.Minutes(term.Detector, channel.Id, term.Kinds) > 0
            );

        Terms =
        [
            .. DefaultScore
                .Events(settings)
                .Select(one => new Term(one.Kind, Id(one.Detector), KindsOf(one.Kind), one.Weight))
                .Where(Sought),
        ];
        shares = new(evidence, channels, settings);
        for (var detector = 0; detector < evidence.Detectors.Count && Terms.Count == 0; detector++)
        {
            if (new Term(ScorePartKind.Detector, detector, Kinds.All, 1) is var term && Sought(term))
            {
                Terms = [term];
                Unreviewed = evidence.Detectors[detector];
            }
        }
        Seizures = evidence
            .Seizures.Select(seizure =>
                IctalEvidence.Of(DefaultScore.IndicesOf(seizure), evidence.Roster, channels, Trust)
            )
            .OfType<double?[]>()
            .ToList();
        hasLeadingIndex = evidence.Seizures.Any(seizure => DefaultScore.LeadingIndex(seizure) is not null);
        Basis =
            shares.Measured.Count > 0 ? ScoreBasis.Combined
            : Terms.Count + Seizures.Count == 0 ? ScoreBasis.None
            : Unreviewed is not null && Seizures.Count == 0 ? ScoreBasis.DetectorRate
            : ScoreBasis.Combined;
    }

    public List<Term> Terms { get; }

    /// <summary>For each seizure in which some channel has an onset, each channel's mean index.</summary>
    public List<double?[]> Seizures { get; }

    public string? Unreviewed { get; }

    public ScoreBasis Basis { get; }

    /// <summary>Each channel's score. With <paramref name="parts"/>, also what it is made of. A resample is scaled by the time of the <paramref name="whole"/>.</summary>
    public double?[] Score(
        Tally tally,
        IReadOnlyList<double?[]> seizures,
        List<ScorePart>[]? parts = null,
        Tally? whole = null
    )
    {
        var ictalShare =
            seizures.Count == 0 ? 0
            : Terms.Count == 0 ? 1
            : settings.IctalShare;
        var scale = Basis == ScoreBasis.DetectorRate ? 1 : (1 - ictalShare) * InterictalScale(tally, whole ?? tally);
        scale *= shares.Rest;
        ictalShare *= shares.Rest;
        var markers = shares.Parts(tally);
        var ictal = IctalEvidence.Mean(seizures, channels.Length);
        var scores = new double?[channels.Length];
        for (var i = 0; i < channels.Length; i++)
        {
            if (!good[i])
                continue;
            var sum = ictalShare * (ictal[i] ?? 0);
            var measured = ictal[i] is not null;
            foreach (var term in Terms)
            {
                var rate = tally.PerMinute(term.Detector, channels[i].Id, term.Kinds);
                var points = scale * term.Weight * (rate ?? 0);
                sum += points;
                measured = measured || rate is not null;
                parts?[i].Add(new(term.Kind, rate, points));
            }
            if (seizures.Count > 0)
                parts?[i].Add(new(ScorePartKind.Ictal, ictal[i], ictalShare * (ictal[i] ?? 0)));
            foreach (var marker in markers)
            {
                sum += marker[i].Points;
                measured |= marker[i].Value is not null;
                parts?[i].Add(marker[i]);
            }
            if (measured)
                scores[i] = Math.Round(sum, 10);
            else
                parts?[i].Clear();
        }
        return scores;
    }

    public string Describe() =>
        DescribeEventsAndIndices()
        + string.Concat(
            shares.Measured.Select(one =>
                Say($" The marker {one.Marker}, scaled from its lowest channel to its highest, ")
                + Say($"then takes {100 * one.Share:0.#}% of the score.")
            )
        );

    private string DescribeEventsAndIndices()
    {
        if (Basis != ScoreBasis.Combined)
            return Basis == ScoreBasis.None
                ? "No score was computed."
                : $"The score is the rate of the {Unreviewed} detector's events, which nobody has reviewed.";
        var rate = Unreviewed is null
            ? $"a weighted sum of its interictal rates ({string.Join(", ", Terms.Select(term => Say($"{Plural(term.Kind)} × {term.Weight}")))})"
            : $"its rate of the {Unreviewed} detector's unreviewed events";
        var interictal = Say(
            $"{rate}, divided by the leading channel's plus {settings.HalfScoreEvents} events over the time analysed"
        );
        var index = hasLeadingIndex
            ? "departure index over the seizures with an ictal change, where a diffuse onset"
            : "epileptogenicity index over methods and seizures, where a diffuse or slow onset";
        var ictal = Say($"its mean {index} counts {settings.DoubtfulOnsetWeight} times");
        return Seizures.Count == 0 ? $"A channel's score, from 0 to 1, is {interictal}."
            : Terms.Count == 0 ? $"A channel's score, from 0 to 1, is {ictal}."
            : Say(
                $"A channel's score runs from 0 to 1. Of it, {100 * settings.IctalShare:0.#}% is {ictal}. The rest is {interictal}."
            );
    }

    internal static string Plural(ScorePartKind kind) =>
        kind switch
        {
            ScorePartKind.SpikeRipple => "oscillations on spikes",
            ScorePartKind.FastRipple => "fast ripples",
            ScorePartKind.Spike => "spikes",
            ScorePartKind.Ripple => "plain ripples",
            ScorePartKind.Detector => "events",
            _ => "seizures",
        };

    private static Kinds KindsOf(ScorePartKind kind) =>
        kind switch
        {
            ScorePartKind.SpikeRipple => Kinds.OnSpike,
            ScorePartKind.FastRipple => Kinds.PlainFastRipple,
            ScorePartKind.Ripple => Kinds.PlainRipple,
            _ => Kinds.Spike,
        };

    private static string Say(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private double Trust(SeizureIndex index) => index.IsDiffuse || index.IsSlow ? settings.DoubtfulOnsetWeight : 1;

    private double InterictalScale(Tally tally, Tally whole)
    {
        double most = 0,
            minutes = 0;
        for (var i = 0; i < channels.Length; i++)
        {
            double sum = 0,
                longest = 0;
            foreach (var term in Terms)
            {
                sum += term.Weight * (tally.PerMinute(term.Detector, channels[i].Id, term.Kinds) ?? 0);
                longest = Math.Max(longest, whole.Minutes(term.Detector, channels[i].Id, term.Kinds));
            }
            if (good[i] && sum > most)
            {
                most = sum;
                minutes = longest;
            }
        }
        return most > 0 ? 1 / (most + (settings.HalfScoreEvents / minutes)) : 0;
    }
}
