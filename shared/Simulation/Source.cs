using SozMap.Contracts;

namespace SozMap.Simulation;

/// <summary>One waveform, as the contacts of one electrode pick it up.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Time">What a reader would mark.</param>
/// <param name="Reach">Outside this it is too small to store.</param>
/// <param name="GainsUv">For each contact of the electrode.</param>
/// <param name="Wave">Of the seconds from the first sample; its peak is about 1.</param>
internal sealed record Source(
    PlantedKind Kind,
    TimeRange Time,
    TimeRange Reach,
    double[] GainsUv,
    Func<double, double> Wave
)
{
    public double? FrequencyHz { get; init; }

    public bool OnSpike { get; init; }

    /// <summary>The same source, whose wave is worked out once for all the contacts that pick it up.</summary>
    public Source Tabulated(double rateHz)
    {
        var first = (long)Math.Ceiling(Reach.StartSeconds * rateHz);
        var count = (int)((long)Math.Ceiling(Reach.EndSeconds * rateHz) - first);
        var table = new Lazy<double[]>(() => [.. Enumerable.Range(0, count).Select(i => Wave((first + i) / rateHz))]);
        return this with { Wave = t => table.Value[(long)((t * rateHz) + 0.5) - first] };
    }

    public void AddTo(Span<double> samples, long firstSample, double rateHz, int contact)
    {
        if (GainsUv[contact] == 0)
            return;
        var end = Math.Min((long)Math.Ceiling(Reach.EndSeconds * rateHz), firstSample + samples.Length);
        for (var i = Math.Max((long)Math.Ceiling(Reach.StartSeconds * rateHz), firstSample); i < end; i++)
            samples[(int)(i - firstSample)] += GainsUv[contact] * Wave(i / rateHz);
    }
}
