namespace SozMap.Contracts.Ictal;

/// <summary>
/// A picture's values, row by row, each a byte from <paramref name="Low"/> to <paramref name="High"/>.
/// </summary>
public sealed record Raster(int Columns, double Low, double High, byte[] Levels)
{
    public int Rows => Columns == 0 ? 0 : Levels.Length / Columns;

    /// <summary>An even number of steps, so that the middle of the range, often zero, is exact.</summary>
    private const int Steps = 254;

    public static Raster Of(ReadOnlySpan<float> values, int columns, double low, double high)
    {
        var levels = new byte[values.Length];
        for (var i = 0; i < levels.Length; i++)
            levels[i] = (byte)Math.Round(Math.Clamp((values[i] - low) / (high - low), 0, 1) * Steps);
        return new(columns, low, high, levels);
    }

    public float[] Row(int row) => Decode(Levels.AsSpan(row * Columns, Columns));

    public float[] Values() => Decode(Levels);

    private float[] Decode(ReadOnlySpan<byte> levels)
    {
        var values = new float[levels.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = (float)(Low + ((High - Low) * levels[i] / Steps));
        return values;
    }
}

/// <summary>A trace reduced to its least and greatest value in each column, in order of time.</summary>
public sealed record SeizureTrace(string Channel, Raster Samples);

/// <summary>Power over the baseline's in dB; rows run from the top of the band down, evenly in the logarithm.</summary>
public sealed record TimeFrequencyMap(string Channel, Band Band, Raster Decibels);

/// <summary>What the report draws of a seizure.</summary>
/// <param name="Time">Of the energy map and the time-frequency maps.</param>
/// <param name="TraceTime">Of the traces: the seconds around the first onsets.</param>
/// <param name="Traces">The first channels to start, in order of onset.</param>
/// <param name="Channels">The rows of <paramref name="EnergyDb"/>: every good channel, in the montage's order.</param>
/// <param name="EnergyDb">
/// In the energy index's band, over the baseline's; null when the sampling rate rules that band out.
/// </param>
/// <param name="Maps">Of the leading channels.</param>
/// <param name="EnergyMethod">The index that gave <paramref name="EnergyDb"/>; null for the first.</param>
public sealed record SeizureFigures(
    TimeRange Time,
    TimeRange TraceTime,
    IReadOnlyList<SeizureTrace> Traces,
    IReadOnlyList<string> Channels,
    Raster? EnergyDb,
    IReadOnlyList<TimeFrequencyMap> Maps,
    string? EnergyMethod = null
);
