namespace SozMap.Signal;

/// <summary>
/// Samples in a pooled buffer. The first lies at the time of the first sample of the signal that they came from.
/// </summary>
public sealed class Waveform(Scratch buffer, int count, double rateHz) : IDisposable
{
    public double RateHz => rateHz;

    public Span<float> Samples => buffer.Span[..count];

    public void Dispose() => buffer.Dispose();
}
