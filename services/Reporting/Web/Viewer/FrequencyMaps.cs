using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Reporting.Web.Viewer;

/// <param name="Channel">Its index in the montage.</param>
/// <param name="Decibels">
/// A row of columns for each frequency: the power over that frequency's median in and around the page.
/// </param>
internal sealed record FrequencyMap(int Channel, Packed Decibels);

internal sealed record FrequencyPage(IReadOnlyList<double> FrequenciesHz, IReadOnlyList<FrequencyMap> Maps);

/// <summary>Morlet time-frequency maps of a page.</summary>
internal sealed class FrequencyMaps(IRecordingSource recordings, Workers workers)
{
    private const int MostChannels = 8;
    private const double LongestSeconds = 300;
    private const int Rows = 64;
    private const double Cycles = 7;
    private const double MarginSeconds = 2;

    public async Task<FrequencyPage> ReadAsync(AnalysisView view, PageQuery query, CancellationToken cancellation)
    {
        query.Validate(LongestSeconds);
        var info = view.Recording(query.Recording).Info;
        var plan = MontageChoice.Plan(
            query.Montage,
            info,
            await view.PlanAtAsync(query.Recording, query.Start + (query.Seconds / 2), cancellation),
            query.Denoise
        );
        var channels = query.ChannelsOf(plan, MostChannels);
        var rateHz = channels.Min(channel => info.Channels[plan.Channels[channel].Input].RateHz);
        var lowHz = Math.Max(query.LowHz, 2);
        var highHz = Math.Min(query.HighHz > 0 ? query.HighHz : 500, 0.45 * rateHz);
        if (lowHz >= highHz)
            throw new InputException(
                FormattableString.Invariant(
                    $"Sampling at {rateHz:0.#} Hz shows nothing above {lowHz:0.#} Hz. Lower the band."
                )
            );
        var frequencies = Morlet.Frequencies(lowHz, highHz, Rows);
        var maps = channels.Select(_ => Enumerable.Repeat(float.NaN, Rows * query.Columns).ToArray()).ToArray();
        var recording = await view.SamplesAsync(recordings, query.Recording, cancellation);
        foreach (var stretch in info.Stretches)
        {
            var part = query.Time.Clip(stretch.Time);
            var first = ColumnAt(part.StartSeconds);
            var end = ColumnAt(part.EndSeconds);
            if (first >= end || part.Seconds * rateHz < 16)
                continue;
            using var segment = CleanSegment.Read(
                recording,
                plan,
                part.Widen(MarginSeconds).Clip(stretch.Time),
                channels
            );
            await workers.UrgentForAsync(
                channels.Length,
                row => Fill(maps[row], segment, channels[row], frequencies, part, first, end),
                cancellation
            );
        }
        return new(frequencies, [.. channels.Zip(maps, (channel, map) => new FrequencyMap(channel, Packed.Of(map)))]);

        int ColumnAt(double seconds) =>
            (int)Math.Clamp(Math.Round((seconds - query.Start) / query.Seconds * query.Columns), 0, query.Columns);
    }

    private static void Fill(
        float[] map,
        CleanSegment segment,
        int channel,
        double[] frequencies,
        TimeRange part,
        int first,
        int end
    )
    {
        using var spectrum = segment.Spectrum(channel);
        var from = part.StartSeconds - segment.StartSeconds(channel);
        var power = Morlet.Map(spectrum, frequencies, Cycles, from, from + part.Seconds, end - first);

        // On a short page the event itself would set the median.
        var background =
            part.Seconds >= 5 ? power : Morlet.Map(spectrum, frequencies, Cycles, 0, segment.Time.Seconds, 512);
        for (var row = 0; row < Rows; row++)
        {
            var median = Math.Max(Quantiles.Median(background[row]), 1e-12f);
            for (var column = first; column < end; column++)
                map[(row * (map.Length / Rows)) + column] =
                    10 * MathF.Log10(Math.Max(power[row][column - first] / median, 1e-4f));
        }
    }
}
