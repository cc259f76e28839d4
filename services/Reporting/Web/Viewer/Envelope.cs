using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SozMap.Contracts;

namespace SozMap.Reporting.Web.Viewer;

/// <summary>Values, compactly.</summary>
/// <param name="Scale">The value of one step.</param>
/// <param name="Steps">Little-endian 16-bit integers; -32768 where nothing was recorded.</param>
internal sealed record Packed(float Scale, byte[] Steps)
{
    public static Packed Of(ReadOnlySpan<float> values)
    {
        var peak = values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitudeNumber(values));
        var scale = float.IsNormal(peak / short.MaxValue) ? peak / short.MaxValue : 1;
        var bytes = new byte[sizeof(short) * values.Length];
        var steps = MemoryMarshal.Cast<byte, short>(bytes.AsSpan());
        for (var i = 0; i < values.Length; i++)
            steps[i] = float.IsFinite(values[i]) ? (short)MathF.Round(values[i] / scale) : short.MinValue;
        return new(scale, bytes);
    }
}

/// <summary>
/// A trace as a screen shows it: the lowest and highest value in each column, so that no peak is lost at any zoom.
/// </summary>
internal sealed class Envelope(TimeRange page, int columns)
{
    private readonly float[] values = [.. Enumerable.Repeat(float.NaN, 2 * columns)];

    private double ColumnSeconds => page.Seconds / columns;

    /// <summary>Adds the part of a signal that lies in a time.</summary>
    public Envelope Add(ReadOnlySpan<float> samples, double startSeconds, double rateHz, TimeRange time)
    {
        var (first, end) = ColumnsOf(time);
        for (var column = first; column < end && !samples.IsEmpty; column++)
        {
            var span = new TimeRange(
                page.StartSeconds + (column * ColumnSeconds),
                page.StartSeconds + ((column + 1) * ColumnSeconds)
            ).Clip(time);
            var from = Position(span.StartSeconds, samples.Length);
            var to = Position(span.EndSeconds, samples.Length);

            // The line between samples counts too, which keeps a trace smooth when columns outnumber them.
            Include(column, Between(samples, from));
            Include(column, Between(samples, to));
            if (samples[(int)Math.Ceiling(from)..((int)to + 1)] is { IsEmpty: false } inside)
            {
                Include(column, TensorPrimitives.Min(inside));
                Include(column, TensorPrimitives.Max(inside));
            }
        }
        return this;

        double Position(double seconds, int count) => Math.Clamp((seconds - startSeconds) * rateHz, 0, count - 1);
    }

    /// <summary>Lets an excerpt's range stand for a longer time.</summary>
    public void Spread(ReadOnlySpan<float> excerpt, TimeRange time)
    {
        if (excerpt.IsEmpty)
            return;
        var (first, end) = ColumnsOf(time);
        var low = TensorPrimitives.Min(excerpt);
        var high = TensorPrimitives.Max(excerpt);
        for (var column = first; column < end; column++)
        {
            values[2 * column] = low;
            values[(2 * column) + 1] = high;
        }
    }

    /// <param name="centre">Takes away the mean, for a trace that no high-pass has centred.</param>
    public Packed Pack(bool centre = false)
    {
        if (centre)
            TensorPrimitives.Subtract(values, values.Where(float.IsFinite).DefaultIfEmpty().Average(), values);
        return Packed.Of(values);
    }

    private static float Between(ReadOnlySpan<float> samples, double position) =>
        float.Lerp(
            samples[(int)position],
            samples[Math.Min((int)position + 1, samples.Length - 1)],
            (float)(position - (int)position)
        );

    private (int First, int End) ColumnsOf(TimeRange time) =>
        (
            (int)Math.Clamp(Math.Floor(((time.StartSeconds - page.StartSeconds) / ColumnSeconds) + 1e-6), 0, columns),
            (int)Math.Clamp(Math.Ceiling(((time.EndSeconds - page.StartSeconds) / ColumnSeconds) - 1e-6), 0, columns)
        );

    private void Include(int column, float value)
    {
        values[2 * column] = float.MinNumber(values[2 * column], value);
        values[(2 * column) + 1] = float.MaxNumber(values[(2 * column) + 1], value);
    }
}
