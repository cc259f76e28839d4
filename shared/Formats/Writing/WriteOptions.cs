namespace SozMap.Formats;

/// <summary>What a written recording holds besides its samples and annotations. By default, nothing personal.</summary>
public sealed record WriteOptions
{
    public DateTime? Start { get; init; }

    public PatientFields Patient { get; init; } = new();

    /// <summary>
    /// The range, either side of zero, that EDF and BDF give to floating channels. When null, a first pass measures
    /// each channel's.
    /// </summary>
    public double? Peak { get; init; }

    /// <summary>Hears of whatever the format cannot hold.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Hears the share that is written, from 0 to 1.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }
}
