using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.Methods.Hilbert;
using SozMap.Reporting.Web.Viewer;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Reporting.Web.Review;

/// <summary>An item in a window. Times are seconds from the window's start.</summary>
internal sealed record BlindMark(int Item, EventType Type, double From, double To);

internal sealed record BlindEvent(BlindMark Mark, string Unit, EventPanels Panels);

/// <param name="Signal">Denoised, as an envelope.</param>
/// <param name="Filtered">In the band of the event that the window is centred on.</param>
/// <param name="Marks">The review's items on it.</param>
internal sealed record BlindRow(Packed Signal, Packed? Filtered, IReadOnlyList<BlindMark> Marks);

/// <summary>An event that the detector missed, on a row of an item's window of many channels.</summary>
internal sealed record MissedEvent(int Row, EventType Type, double From, double To, long At);

/// <summary>
/// All that a reviewer is sent: signals and bands, and never a channel's name, the time in the recording or another's
/// verdict.
/// </summary>
internal sealed class BlindViews(AnalysisViews views, IRecordingSource recordings, Workers workers)
{
    private const int Neighbours = 3;
    private const int MostRows = 16;

    public async Task<BlindEvent> EventAsync(Round round, int index, CancellationToken cancellation)
    {
        var (view, item, plan, channel) = await PlaceAsync(round, index, cancellation);
        using var segment = await ReadAsync(view, item, plan, [channel], EventPanels.BackgroundSeconds, cancellation);
        EventPanels? panels = null;
        await workers.UrgentForAsync(
            1,
            _ => panels = EventPanels.Of(segment, channel, item, BandsOf(view, round)),
            cancellation
        );
        return new(
            MarkOf(index, item, EventPanels.WindowOf(item)),
            segment.Info.Channels[plan.Channels[channel].Input].Unit,
            panels!
        );
    }

    public async Task<BlindRow[]> RowsAsync(Round round, int index, CancellationToken cancellation)
    {
        var (view, item, plan, channel) = await PlaceAsync(round, index, cancellation);
        var window = EventPanels.WindowOf(item);
        var bands = BandsOf(view, round);
        var channels = RowsOf(round, item, plan, channel);
        var present = round
            .Items.Index()
            .Where(other => other.Item.Overlaps(item.Recording, window))
            .ToLookup(other => other.Item.Channel, other => MarkOf(other.Index, other.Item, window));
        using var segment = await ReadAsync(view, item, plan, channels, 1.5, cancellation);
        var rows = new BlindRow[channels.Count];
        await workers.UrgentForAsync(
            rows.Length,
            row =>
            {
                var filter = EventPanels.FilterOf(
                    item.Type == EventType.FastRipple ? bands.FastRippleBand : bands.RippleBand,
                    segment.RateHz(channels[row]),
                    bands.FilterOrder
                );
                rows[row] = new(
                    Trace(channels[row], null),
                    filter is null ? null : Trace(channels[row], filter),
                    [.. present[plan.Channels[channels[row]].Name]]
                );
            },
            cancellation
        );
        return rows;

        Packed Trace(int shown, Butterworth? filter) =>
            new Envelope(window, EventPanels.Columns)
                .Add(
                    segment.Clean(shown, filter),
                    segment.StartSeconds(shown),
                    segment.RateHz(shown),
                    window.Clip(segment.Time)
                )
                .Pack(centre: filter is null);
    }

    /// <summary>Where a mark on an anonymous row lies in the recording.</summary>
    public async Task<Item> LocateAsync(Round round, int index, MissedEvent missed, CancellationToken cancellation)
    {
        var (view, item, plan, channel) = await PlaceAsync(round, index, cancellation);
        var rows = RowsOf(round, item, plan, channel);
        if (
            missed.Row < 0
            || missed.Row >= rows.Count
            || !(missed.From >= 0 && missed.To > missed.From && missed.To <= 1)
            || !round.Header.Plan.Types.Contains(missed.Type)
        )
            throw new InputException(
                "Mark the event on one of the rows shown, inside the window, as one of the types under review."
            );
        var marked = new Item(
            item.Recording,
            plan.Channels[rows[missed.Row]].Name,
            EventPanels.WindowOf(item).StartSeconds + missed.From,
            missed.To - missed.From,
            missed.Type,
            ByHand: true
        );
        if (view.Recording(item.Recording).Info.StretchAt(marked.Middle) is null)
            throw new InputException("Nothing was recorded there. Mark the event on the trace.");

        // What the detector did find, but a sample left out, would be counted twice in the estimated rates.
        var time = new TimeRange(marked.Onset, marked.Onset + marked.Duration);
        var undrawn =
            round.Header.Drawn < round.Header.Screened
            && round
                .Header.Plan.Screen([
                    .. (await view.EventsInAsync(item.Recording, time.Widen(3), cancellation)).OrderBy(one =>
                        one.Event.OnsetSeconds
                    ),
                ])
                .Any(one =>
                    one.Channel == marked.Channel
                    && one.Event.Type == marked.Type
                    && marked.Overlaps(item.Recording, new(one.Event.OnsetSeconds, one.Event.EndSeconds))
                )
            && !round.Items.Any(other =>
                other.Channel == marked.Channel && other.Type == marked.Type && other.Overlaps(item.Recording, time)
            );
        return undrawn
            ? throw Refusal.Conflict(
                "The detector did find the event that you marked. "
                    + "It is not in this review's sample, so it was not added."
            )
            : marked;
    }

    private static BlindMark MarkOf(int index, Item item, TimeRange window) =>
        new(
            index,
            item.Type,
            Math.Round(item.Onset - window.StartSeconds, 4),
            Math.Round(item.Onset + item.Duration - window.StartSeconds, 4)
        );

    /// <summary>The paper's bands for its own detector, and the usual wider ones for the others.</summary>
    private static HilbertSettings BandsOf(AnalysisView view, Round round)
    {
        var detection = view.Analysis.Settings.Detection;
        var reviewed = MethodList.Find(round.Header.Plan.Detector);
        var bands = (reviewed is null ? null : view.Analysis.Settings.Of(reviewed) as HilbertSettings)
            ?? view.Analysis.Settings.Of<HilbertSettings>() with
            {
                RippleBand = new(80, 250),
                FastRippleBand = new(250, 500),
            };
        return detection.Band switch
        {
            { LowHz: >= 250 } chosen => bands with { FastRippleBand = chosen },
            { } chosen => bands with { RippleBand = chosen },
            _ => bands,
        };
    }

    /// <summary>
    /// The channel, those with a drawn event in its window, and its neighbours. Marks by hand don't change the rows, so
    /// a row keeps its number.
    /// </summary>
    private static List<int> RowsOf(Round round, Item item, CleaningPlan plan, int channel)
    {
        var busy = round
            .Items.Take(round.Header.Drawn)
            .Where(other => other.Overlaps(item.Recording, EventPanels.WindowOf(item)))
            .Select(other => other.Channel)
            .ToHashSet();
        return
        [
            .. plan
                .Channels.Index()
                .Where(other =>
                    other.Index == channel
                    || busy.Contains(other.Item.Name)
                    || (
                        other.Item.IsGood
                        && other.Item.Electrode == plan.Channels[channel].Electrode
                        && Math.Abs(other.Index - channel) <= Neighbours
                    )
                )
                .Select(other => other.Index)
                .OrderBy(other => Math.Abs(other - channel))
                .Take(MostRows)
                .Order(),
        ];
    }

    private async Task<(AnalysisView View, Item Item, CleaningPlan Plan, int Channel)> PlaceAsync(
        Round round,
        int index,
        CancellationToken cancellation
    )
    {
        var item = round.Items.ElementAtOrDefault(index) ?? throw Refusal.Missing("event");
        var view = await views.OpenAsync(round.Analysis, cancellation);
        var plan = await view.PlanAtAsync(item.Recording, item.Onset, cancellation) ?? throw Refusal.Missing("event");
        return (view, item, plan, plan.Channels.Index().First(channel => channel.Item.Name == item.Channel).Index);
    }

    private async Task<CleanSegment> ReadAsync(
        AnalysisView view,
        Item item,
        CleaningPlan plan,
        List<int> channels,
        double aroundSeconds,
        CancellationToken cancellation
    ) =>
        CleanSegment.Read(
            await view.SamplesAsync(recordings, item.Recording, cancellation),
            plan,
            new(item.Middle - aroundSeconds, item.Middle + aroundSeconds),
            channels
        );
}
