using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Methods.Hfo;
using SozMap.Methods.Spikes;

namespace SozMap.Methods;

/// <summary>One kind of a detector's events in the score, and what each counts for.</summary>
public sealed record EventWeight(ScorePartKind Kind, string Detector, double Weight);

/// <summary>What the score is made of. A method that is not named here has no weight until data support one.</summary>
public static class DefaultScore
{
    public static IReadOnlyList<EventWeight> Events(ScoreSettings settings) =>
        [
            new(ScorePartKind.SpikeRipple, "hfo", settings.SpikeRippleWeight),
            new(ScorePartKind.FastRipple, "hfo", settings.FastRippleWeight),
            new(ScorePartKind.Spike, "spikes", settings.SpikeWeight),
            new(ScorePartKind.Ripple, "hfo", settings.RippleWeight),
        ];

    /// <summary>The index that judges a seizure. Null in a result that an earlier release stored.</summary>
    public static SeizureIndex? LeadingIndex(SeizureResult seizure) =>
        seizure.Indices.FirstOrDefault(index => index.Method == "departure");

    /// <summary>
    /// The indices whose mean is a seizure's part of the score: the leading one, or else the published two.
    /// </summary>
    public static IEnumerable<SeizureIndex> IndicesOf(SeizureResult seizure) =>
        LeadingIndex(seizure) is { } leading
            ? [leading]
            : seizure.Indices.Where(index => index.Method is "energy" or "bartolomei");

    /// <summary>The band in which the score's events of a type are sought, and so best seen.</summary>
    public static Band BandOf(EventType type, AnalysisSettings settings) =>
        type switch
        {
            EventType.Spike => settings.Of<SpikeSettings>().Band,
            EventType.Ripple => settings.Detection.Band ?? settings.Of<HfoSettings>().RippleBand,
            _ => settings.Detection.Band ?? settings.Of<HfoSettings>().FastRippleBand,
        };

    /// <summary>The marker of plain ripples. Healthy cortex makes them too, so it is no evidence by itself.</summary>
    public const string PlainRipples = "hfo:ripple";
}
