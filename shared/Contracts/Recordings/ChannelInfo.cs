namespace SozMap.Contracts.Recordings;

public enum ChannelType
{
    /// <summary>A contact whose file does not say whether it lies on a shaft or a grid.</summary>
    Intracranial,
    Seeg,
    Ecog,
    Meg,
    VirtualSensor,
    Scalp,
    Ecg,
    Emg,
    Eog,
    Dc,
    Trigger,
    Misc,
}

/// <summary>
/// How a channel's stored values are held. Anything that is not 16-bit, such as BDF's 24, is held as a float.
/// </summary>
public enum SampleFormat
{
    Sixteen,
    Floating,
}

/// <summary>One input of a recording. Its physical value, in <see cref="Unit"/>, is stored x gain + offset.</summary>
public sealed record ChannelInfo
{
    /// <summary>As the file has it.</summary>
    public required string Label { get; init; }

    /// <summary>Without vendor prefix, reference suffix or leading zeros; unique in its recording.</summary>
    public required string Name { get; init; }

    public required ChannelType Type { get; init; }

    public required double RateHz { get; init; }

    /// <summary>"uV" for every voltage; otherwise the sensor's own unit.</summary>
    public string Unit { get; init; } = "uV";

    public required SampleFormat Format { get; init; }

    public double Gain { get; init; } = 1;

    public double Offset { get; init; }

    /// <summary>
    /// The shaft, strip or grid, such as L' for L'7; null when the name has no number or is a derivation.
    /// </summary>
    public string? Electrode { get; init; }

    public int? Number { get; init; }

    /// <summary>The two contacts, when the input was saved as a bipolar derivation.</summary>
    public IReadOnlyList<string>? Pair { get; init; }

    /// <summary>Why the header or a sidecar rules the channel out, if it does.</summary>
    public string? BadReason { get; init; }

    public bool IsBrain => Type <= ChannelType.VirtualSensor;

    public int BytesPerSample => Format == SampleFormat.Sixteen ? 2 : 4;

    /// <summary>The same stored value means the same in both.</summary>
    public bool HasScaleOf(ChannelInfo other) => Format == other.Format && Gain == other.Gain && Offset == other.Offset;

    /// <summary>The index of the sample nearest a stored time. Every reader rounds this one way.</summary>
    public long SampleAt(double storedSeconds) => (long)Math.Floor((storedSeconds * RateHz) + 0.5);
}
