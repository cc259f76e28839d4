using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Ictal.Methods.Seizures;

/// <summary>Reduces a seizure to what the report draws, so that Reporting need not read its samples.</summary>
internal static class SeizurePictures
{
    private const int Traces = 24;
    private const int TraceColumns = 760;
    private const int Maps = 3;
    private const int MapColumns = 300;
    private const int MapRows = 48;
    private const double Cycles = 7;
    private const double LargestDb = 30;

    public static async Task<SeizureFigures> MakeAsync(
        SeizureResult result,
        IReadOnlyList<ChannelMeasures> measures,
        CleanSegment quiet,
        CleanSegment target,
        Workers workers,
        CancellationToken cancellation
    )
    {
        var seizure = result.Seizure;
        var ranked = result.Indices.Where(index => index.HasOnset).ToList();
        double? Onset(int row) =>
            ranked.Select(index => index.Channels[row].OnsetSeconds).FirstOrDefault(onset => onset is not null);
        double Index(int row) => ranked.Sum(index => index.Channels[row].Index ?? 0);
        int[] rows = [.. Enumerable.Range(0, measures.Count)];
        int[] early = [.. rows.OrderBy(row => Onset(row) ?? double.MaxValue).Take(Traces)];
        int[] leading = [.. rows.Where(row => Index(row) > 0).OrderByDescending(Index).Take(Maps)];
        var first = rows.Min(Onset) ?? seizure.OnsetSeconds;
        var shown = new TimeRange(
            Math.Min(first, seizure.OnsetSeconds) - 4,
            Math.Max(first, seizure.OnsetSeconds) + 14
        ).Clip(target.Time);

        var traces = workers.MapAsync(early.Length, i => Trace(target, measures[early[i]], shown), cancellation);
        var maps = workers.MapAsync(
            leading.Length,
            i => Map(quiet, target, measures[leading[i]], seizure),
            cancellation
        );
        await Task.WhenAll(traces, maps);
        var energy = measures is [{ Energy: not null }, ..] ? EnergyMap(measures, seizure.Search) : null;
        return new(seizure.Search, shown, await traces, [.. measures.Select(one => one.Name)], energy, await maps);
    }

    /// <summary>The scale reaches at least 10 dB, so that noise does not glow.</summary>
    private static Raster EnergyMap(IReadOnlyList<ChannelMeasures> measures, TimeRange search)
    {
        float[] decibels =
        [
            .. measures.SelectMany(one =>
                Columns(search, MapColumns).Select(time => Decibels(one.Energy!.Energy.Mean(time)))
            ),
        ];
        return Raster.Of(decibels, MapColumns, 0, Math.Clamp(5 * Math.Round(decibels.Max() / 5), 10, LargestDb));
    }

    private static IEnumerable<TimeRange> Columns(TimeRange time, int count) =>
        Enumerable
            .Range(0, count)
            .Select(i => new TimeRange(
                time.StartSeconds + (time.Seconds * i / count),
                time.StartSeconds + (time.Seconds * (i + 1) / count)
            ));

    private static float Decibels(float ratio) => ratio > 0 ? 10 * MathF.Log10(ratio) : 0;

    private static SeizureTrace Trace(CleanSegment target, ChannelMeasures channel, TimeRange time)
    {
        var series = new Series(
            target.StartSeconds(channel.Channel),
            1 / target.RateHz(channel.Channel),
            target.Clean(channel.Channel)
        );
        var extremes = new List<float>();
        foreach (var column in Columns(time, TraceColumns))
        {
            var samples = series.Over(column);
            var least = TensorPrimitives.IndexOfMin(samples);
            var greatest = TensorPrimitives.IndexOfMax(samples);
            extremes.AddRange(samples[Math.Min(least, greatest)], samples[Math.Max(least, greatest)]);
        }
        return new(channel.Name, Raster.Of([.. extremes], extremes.Count, extremes.Min(), extremes.Max() + 1e-3));
    }

    private static TimeFrequencyMap Map(
        CleanSegment quiet,
        CleanSegment target,
        ChannelMeasures channel,
        Seizure seizure
    )
    {
        using var before = Excerpt.Of(quiet, channel.Channel);
        using var during = Excerpt.Of(target, channel.Channel);
        var band = new Band(3, Math.Clamp(SeizureAnalysis.UsableShare * target.RateHz(channel.Channel), 4, 250));
        var frequencies = Morlet.Frequencies(band.HighHz, band.LowHz, MapRows);
        var usual = Power(before, seizure.Baseline, 1);
        var power = Power(during, seizure.Search, MapColumns);
        return new(
            channel.Name,
            band,
            Raster.Of(
                [.. power.SelectMany((row, i) => row.Select(value => Decibels(value / usual[i][0])))],
                MapColumns,
                -5,
                LargestDb
            )
        );

        float[][] Power(Excerpt excerpt, TimeRange time, int columns) =>
            Morlet.Map(
                excerpt.Spectrum,
                frequencies,
                Cycles,
                time.StartSeconds - excerpt.StartSeconds,
                time.EndSeconds - excerpt.StartSeconds,
                columns
            );
    }
}
