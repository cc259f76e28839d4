using SozMap.Signal;

namespace SozMap.Methods.Departure;

/// <summary>Decides whether there is an ictal change, and then when each channel is recruited.</summary>
internal sealed class Spread(ChannelCourse[] channels, DepartureBand[] bands, Workers workers)
{
    /// <summary>A faint discharge up to this long before the first clear one may be the true onset.</summary>
    private const double FaintLeadSeconds = 8;

    /// <summary>Each channel's recruitment, which is null for all when there is no ictal change.</summary>
    /// <param name="moments">Of the whole search window.</param>
    /// <param name="firstMarked">The earliest frame at which a user has put a channel's onset.</param>
    /// <param name="cancellation">Of the analysis.</param>
    public async Task<Recruitment?[]> FindAsync(Moments moments, int? firstMarked, CancellationToken cancellation)
    {
        var settings = moments.Settings;
        var departures = await MeasureAsync(moments, _ => true, cancellation);
        var clear = Array.ConvertAll(departures, departure => departure.Recruit(settings.IctalDb));
        if (clear.Select(one => one?.Frame).Append(firstMarked).Min() is not { } first)
            return clear;

        // A channel that is drawn in slowly never stands out from its own last seconds, but does from the time before.
        var start = Math.Max(moments.Search.Start.Value, first - BandLevels.FramesIn(FaintLeadSeconds));
        var ictal = moments with { Search = start..moments.Search.End, FirstOnset = first };
        departures = await MeasureAsync(ictal, channel => clear[channel] is null, cancellation);
        return
        [
            .. departures.Select((departure, channel) => departure.Recruit(settings.RecruitedDb) ?? clear[channel]),
        ];
    }

    private async Task<ChannelDeparture[]> MeasureAsync(
        Moments moments,
        Func<int, bool> showsSharedRise,
        CancellationToken cancellation
    )
    {
        var contrasts = await workers.MapAsync(channels.Length, row => channels[row].Contrasts(moments), cancellation);
        var shared = await workers.RunAsync(
            () => SharedRise.Of([.. contrasts.Where((_, row) => showsSharedRise(row))], moments, bands),
            cancellation
        );
        return await workers.MapAsync(
            channels.Length,
            row => new ChannelDeparture(channels[row].Levels, moments, bands, contrasts[row], shared),
            cancellation
        );
    }
}
