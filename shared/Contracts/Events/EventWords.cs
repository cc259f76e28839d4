namespace SozMap.Contracts.Events;

/// <summary>How tables spell events.</summary>
public static class EventWords
{
    public static string Word(this EventType type) =>
        type switch
        {
            EventType.Ripple => "ripple",
            EventType.FastRipple => "fast_ripple",
            EventType.Spike => "spike",
            _ => "artefact",
        };

    public static string? Word(this ArtefactReason reason) =>
        reason switch
        {
            ArtefactReason.SharpTransient => "sharp transient",
            ArtefactReason.ElectrodePop => "electrode pop",
            ArtefactReason.Muscle => "muscle",
            ArtefactReason.ManyChannels => "many channels",
            ArtefactReason.Broadband => "broadband",
            ArtefactReason.Heartbeat => "heartbeat",
            ArtefactReason.Clipping => "clipping",
            ArtefactReason.Movement => "movement",
            _ => null,
        };
}
