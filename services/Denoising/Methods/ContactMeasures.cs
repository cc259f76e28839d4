using System.Numerics.Tensors;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Denoising.Methods;

/// <summary>
/// What a contact is like most of the time: medians over short windows, which spikes do not move. In its own unit.
/// </summary>
/// <param name="Dead">Over all that was read.</param>
/// <param name="Swing">The SD.</param>
/// <param name="Mains">The RMS at 50 or 60 Hz and their strongest harmonics.</param>
/// <param name="Roughness">The RMS step from sample to sample.</param>
internal sealed record ContactMeasures(DeadTime Dead, double Swing, double Mains, double Roughness)
{
    private const int Windows = 25;

    /// <summary>Holds whole cycles of both mains frequencies.</summary>
    private const double WindowSeconds = 0.2;

    private static readonly double[] MainsHz = [50, 100, 150, 250, 60, 120, 180, 300];

    /// <summary>Measures the samples from <paramref name="first"/> to <paramref name="end"/>.</summary>
    public static ContactMeasures Of(SampleBlock block, int input, int first, int end, QualitySettings settings)
    {
        var channel = block.Info.Channels[input];
        var dead = Find(0, block.Count(input));

        // Shares are those of the time that decides, so that saturating in a seizure rules no contact out.
        if (dead.Ranges.Count > 0 || dead.ClippedShare > 0)
            dead = Find(first, end) with { Ranges = dead.Ranges };
        var length = Math.Min(end - first, (int)Math.Round(WindowSeconds * channel.RateHz));
        if (length < 2)
            return new(dead, 0, 0, 0);

        using var buffer = Scratch.Rent((2 + (2 * MainsHz.Length)) * length);
        Span<float> window = buffer.Span[..length],
            steps = buffer.Span.Slice(length, length - 1),
            waves = buffer.Span[(2 * length)..];
        for (var tone = 0; tone < MainsHz.Length; tone++)
            Kernels.Best.Phasor(
                2 * Math.PI * MainsHz[tone] / channel.RateHz,
                waves.Slice(2 * tone * length, length),
                waves.Slice(((2 * tone) + 1) * length, length)
            );
        Span<float> swings = new float[Windows],
            mains = new float[Windows],
            roughness = new float[Windows];
        for (var i = 0; i < Windows; i++)
        {
            window.Clear();
            Inputs.Add(block, input, first + (int)((long)(end - first - length) * i / (Windows - 1)), 1, window);
            TensorPrimitives.Subtract(window, TensorPrimitives.Sum(window) / length, window);
            TensorPrimitives.Subtract(window[1..], window[..^1], steps);
            swings[i] = (float)Kernels.Best.Measure(window).Sd;
            roughness[i] = (float)Kernels.Best.Measure(steps).Sd;
            for (var tone = 0; tone < MainsHz.Length; tone++)
                mains[i] =
                    MainsHz[tone] < channel.RateHz / 2
                        ? float.Hypot(mains[i], Rms(window, waves[(2 * tone * length)..]))
                        : mains[i];
        }
        return new(dead, Quantiles.Select(swings, 0.5), Quantiles.Select(mains, 0.5), Quantiles.Select(roughness, 0.5));

        DeadTime Find(int from, int to) =>
            channel.Format == SampleFormat.Sixteen
                ? DeadTime.Find<short>(block.Shorts(input)[from..to], channel.RateHz, settings.DeadSeconds)
                : DeadTime.Find<float>(block.Floats(input)[from..to], channel.RateHz, settings.DeadSeconds);
    }

    /// <summary>Taking the window as both parts scales the product by the root of two that an RMS needs.</summary>
    private static float Rms(ReadOnlySpan<float> window, ReadOnlySpan<float> wave) =>
        (float)Kernels.Best.Dot(window, window, wave, wave[window.Length..]).Magnitude / window.Length;
}
