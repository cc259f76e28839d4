using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Reporting.Figures;

namespace SozMap.Reporting.Parts.Interictal;

/// <summary>The report's names and colours for kinds of evidence.</summary>
internal static class EventNames
{
    public const string PerMinute = "per minute";

    public static string Name(this ScorePartKind kind) =>
        kind switch
        {
            ScorePartKind.SpikeRipple => "HFOs on spikes",
            ScorePartKind.FastRipple => "Fast ripples off spikes",
            ScorePartKind.Spike => "Spikes",
            ScorePartKind.Ripple => "Plain ripples",
            ScorePartKind.Detector => "Detections",
            _ => "Seizure index",
        };

    public static string Colour(this ScorePartKind kind) =>
        kind switch
        {
            ScorePartKind.SpikeRipple => Palette.Amber,
            ScorePartKind.FastRipple => Palette.Of(EventType.FastRipple),
            ScorePartKind.Spike => Palette.Of(EventType.Spike),
            ScorePartKind.Ictal => Palette.Accent,
            _ => Palette.Of(EventType.Ripple),
        };

    /// <summary>`envelope` calls its events ripples for their band, though it counts spikes too.</summary>
    public static string Name(this EventType type, string detector) =>
        (type, detector) switch
        {
            (_, "envelope") => "High-frequency event",
            (EventType.Ripple, _) => "Ripple",
            (EventType.FastRipple, _) => "Fast ripple",
            _ => "Spike",
        };
}
