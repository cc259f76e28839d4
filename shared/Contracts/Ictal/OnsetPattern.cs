namespace SozMap.Contracts.Ictal;

/// <summary>What a seizure looks like in its first seconds.</summary>
public enum OnsetPattern
{
    /// <summary>A discharge from 13 Hz up, often of low voltage.</summary>
    Fast,

    /// <summary>A train of spikes or sharp waves.</summary>
    RhythmicSpikes,

    /// <summary>A rhythm under 13 Hz without sharp peaks.</summary>
    SlowRhythm,
}
