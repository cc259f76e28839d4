using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Methods;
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
            ScorePartKind.Marker => Palette.Muted,
            _ => Palette.Of(EventType.Ripple),
        };

    public static string Name(this EventType type, string detector) =>
        (MethodList.Find(detector) as DetectorMethod)?.EventName
        ?? type switch
        {
            EventType.Ripple => "Ripple",
            EventType.FastRipple => "Fast ripple",
            _ => "Spike",
        };

    /// <summary>A default detector's events need not be told from another's.</summary>
    public static bool IsDefault(string detector) => MethodList.Find(detector) is DetectorMethod { IsDefault: true };
}
