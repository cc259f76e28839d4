using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Methods.SeizureOverview;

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

    public static async Task<SeizureFigures> MakeAsync(SeizureJob job, SeizureResult result, IndexResult? mapped)
    {
        var channels = job.Channels;
        var target = job.Target;
        var seizure = result.Seizure;
        var ranked = DefaultScore.LeadingIndex(result) is { HasOnset: true } ours
            ? [ours]
            : result.Indices.Where(index => index.HasOnset).ToList();
        double? Onset(int row) =>
            ranked.Select(index => index.Channels[row].OnsetSeconds).FirstOrDefault(onset => onset is not null);
        double Index(int row) => ranked.Sum(index => index.Channels[row].Index ?? 0);
        int[] rows = [.. Enumerable.Range(0, channels.Count)];
        int[] early = [.. rows.OrderBy(row => Onset(row) ?? double.MaxValue).Take(Traces)];
        int[] leading = [.. rows.Where(row => Index(row) > 0).OrderByDescending(Index).Take(Maps)];
        var first = rows.Min(Onset) ?? seizure.OnsetSeconds;
        var shown = new TimeRange(
            Math.Min(first, seizure.OnsetSeconds) - 4,
            Math.Max(first, seizure.OnsetSeconds) + 14
        ).Clip(target.Time);

        var traces = job.Workers.MapAsync(
            early.Length,
            i => Trace(target, channels[early[i]], shown),
            job.Cancellation
        );
        var maps = job.Workers.MapAsync(
            leading.Length,
            i => Map(job.Quiet, target, channels[leading[i]], seizure),
            job.Cancellation
        );
        await Task.WhenAll(traces, maps);
        string[] names = [.. channels.Select(channel => channel.Name)];
        return new(seizure.Search, shown, await traces, names, mapped?.MapDb, await maps, mapped?.Index?.Method);
    }

    /// <summary>The scale reaches at least 10 dB, so that noise does not glow.</summary>
    public static Raster MapOfRatios(IEnumerable<Series> channels, TimeRange search)
    {
        float[] decibels =
        [
            .. channels.SelectMany(ratios => Columns(search, MapColumns).Select(time => Decibels(ratios.Mean(time)))),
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

    private static SeizureTrace Trace(CleanSegment target, SeizureChannel channel, TimeRange time)
    {
        var series = new Series(
            target.StartSeconds(channel.Index),
            1 / target.RateHz(channel.Index),
            target.Clean(channel.Index)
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
        SeizureChannel channel,
        Seizure seizure
    )
    {
        using var before = CleanExcerpt.Of(quiet, channel.Index);
        using var during = CleanExcerpt.Of(target, channel.Index);
        var band = new Band(3, Math.Clamp(SeizureJob.UsableShare * target.RateHz(channel.Index), 4, 250));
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

        float[][] Power(CleanExcerpt excerpt, TimeRange time, int columns) =>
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
