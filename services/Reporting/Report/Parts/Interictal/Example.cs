using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Recordings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Reporting.Parts.Interictal;

/// <summary>The signal around one event.</summary>
/// <param name="Clear">The event.</param>
/// <param name="Time">What is shown.</param>
/// <param name="Unit">Of the traces.</param>
/// <param name="Raw">The montage, unfiltered.</param>
/// <param name="Band">Of the filter.</param>
/// <param name="Filtered">Notched and band-passed.</param>
/// <param name="MapBand">Of the map's rows, in equal ratios.</param>
/// <param name="Map">
/// The root of the amplitude over that frequency's median nearby, so that a faint ripple shows beside a spike, in rows
/// of <see cref="Columns"/> from the highest frequency down.
/// </param>
internal sealed record Example(
    ClearEvent Clear,
    TimeRange Time,
    string Unit,
    float[] Raw,
    Band Band,
    float[] Filtered,
    Band MapBand,
    float[] Map
)
{
    public const int Columns = 100;
    private const int Rows = 32;
    private const double Cycles = 7;
    private const double ContextSeconds = 1.2;

    public static Example Read(IRecording recording, CleaningPlan plan, ClearEvent clear, Band band)
    {
        var found = clear.Event;
        var channel = clear.Event.Channel;
        var middle = found.OnsetSeconds + (Math.Min(found.DurationSeconds, 1) / 2);
        var halfSeconds = Math.Clamp(
            found.DurationSeconds,
            found.Type switch
            {
                EventType.Spike => 0.4,
                EventType.Ripple => 0.2,
                _ => 0.1,
            },
            1
        );
        var time = new TimeRange(middle - halfSeconds, middle + halfSeconds).Clip(clear.Segment.Padded);
        using var segment = CleanSegment.Read(
            recording,
            plan,
            time.Widen(ContextSeconds).Clip(clear.Segment.Padded),
            [channel]
        );
        var rateHz = segment.RateHz(channel);
        var from = segment.IndexAt(channel, time.StartSeconds);
        var to = segment.IndexAt(channel, time.EndSeconds);
        var highestHz = Math.Min(0.45 * rateHz, Math.Max(550, 1.1 * band.HighHz));
        band = new(Math.Min(band.LowHz, Math.Floor(0.8 * highestHz)), Math.Min(band.HighHz, Math.Floor(highestHz)));
        var mapBand = new Band(
            found.Type == EventType.Spike ? Math.Min(10, highestHz / 4) : Math.Min(band.LowHz / 2, 40),
            highestHz
        );

        using var spectrum = segment.Spectrum(channel);
        using var filtered = spectrum.ToWaveform(new Butterworth(band.LowHz, band.HighHz, 4));
        var map = new float[Rows * Columns];
        for (var row = 0; row < Rows; row++)
        {
            var hz = mapBand.HighHz * Math.Pow(mapBand.LowHz / mapBand.HighHz, (row + 0.5) / Rows);
            using var voice = Morlet.Transform(
                spectrum,
                hz,
                found.Type == EventType.Spike ? Cycles / 2 : Cycles,
                Columns / time.Seconds
            );
            using var power = voice.Power();
            Whiten(
                power.Samples,
                (time.StartSeconds - segment.StartSeconds(channel)) * power.RateHz,
                time.Seconds * power.RateHz / Columns,
                map.AsSpan(row * Columns, Columns)
            );
        }
        var unit = recording.Info.Channels[plan.Channels[channel].Input].Unit;
        return new(
            clear,
            time,
            unit == "uV" ? "µV" : unit,
            segment.Raw(channel)[from..to],
            band,
            filtered.Samples[from..to].ToArray(),
            mapBand,
            map
        );
    }

    /// <summary>
    /// The row starts at the sample <paramref name="first"/>, and each column is <paramref name="step"/> samples wide.
    /// </summary>
    private static void Whiten(ReadOnlySpan<float> power, double first, double step, Span<float> row)
    {
        var background = Math.Max(Quantiles.Sampled(power, 0.5, 256), 1e-30f);
        for (var column = 0; column < row.Length; column++)
            row[column] = MathF.Sqrt(
                MathF.Sqrt(
                    power[Math.Clamp((int)(first + ((column + 0.5) * step) + 0.5), 0, power.Length - 1)] / background
                )
            );
    }
}
