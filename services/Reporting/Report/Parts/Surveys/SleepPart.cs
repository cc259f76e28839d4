using SozMap.Contracts.Analyses;
using SozMap.Contracts.Findings;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;
using SozMap.Reporting.Parts.Interictal;
using SozMap.Reporting.Tables;

namespace SozMap.Reporting.Parts.Surveys;

/// <summary>The hypnogram and the findings by state, in the report, sleep.tsv and states.tsv.</summary>
internal sealed class SleepPart : IReportPart
{
    /// <summary>With less of a state, its leaders are mostly chance.</summary>
    private const double ShortestMinutes = 2;

    private const double Left = 96;
    private const double RowHeight = 16;

    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var epochs = context
            .Timeline.Intervals.Where(one =>
                one.Kind == IntervalKind.State && (one.Label is null || SleepStages.All.Contains(one.Label))
            )
            .OrderBy(one => one.Recording)
            .ThenBy(one => one.Time.StartSeconds)
            .ToList();
        if (epochs.Count == 0)
            return Task.CompletedTask;
        draft.AddFile("sleep.tsv", Table(epochs));

        var blocks = new Blocks();
        var staged = epochs.FindAll(epoch => epoch.Label is not null);
        if (staged.Count > 0)
            blocks.Figure(Hypnogram(context, staged), Caption(staged));
        foreach (var same in epochs.Where(epoch => epoch.Note is not null).GroupBy(epoch => epoch.Note))
            blocks.Note($"{Words.Duration(same.Sum(epoch => epoch.Time.Seconds))} could not be staged: {same.Key}.");

        var states = context.Findings.States;
        if (states.Count > 0)
        {
            draft.AddFile("states.tsv", Table(context.Ranking, states));
            var (sentence, agree) = Comparison(context.Ranking, states);
            blocks.Paragraph(sentence);
            blocks.Table(
                [new("State"), new("Interictal time", ColumnKind.Number), new("Leading channels")],
                states.Select(state =>
                    new[] { state.State, Words.Duration(60 * state.Minutes), Leaders(context.Ranking, state) }
                )
            );
            if (agree is not null)
                draft.AddKeyPoint(SectionOrder.Sleep, sentence);
        }
        draft.AddSection(SectionOrder.Sleep, "sleep", "Sleep and waking", blocks);
        return Task.CompletedTask;
    }

    private static string Caption(List<TimelineInterval> staged) =>
        staged.TrueForAll(epoch => epoch.Source == IntervalSource.Annotation)
            ? "Sleep stages, as the recording's own marks give them."
            : "Sleep stages, estimated from the intracranial channels, with the recording's own marks in black. "
                + "The estimate tells N2 and N3 from other time well, often mistakes waking for REM, and never says N1.";

    /// <summary>An area rule names some channels even in noise, so without a focus none are shown.</summary>
    private static string Leaders(Ranking ranking, StateFindings state) =>
        ranking.Verdict.ClearFocus && state.Minutes >= ShortestMinutes && state.Area.Count > 0
            ? Words.List(state.Area, 6)
            : Words.Missing;

    private static (string Sentence, bool? Agree) Comparison(Ranking ranking, IReadOnlyList<StateFindings> states)
    {
        var waking = states.FirstOrDefault(state => state is { State: SleepStages.Wake, Minutes: >= ShortestMinutes });
        var nrem = states.FirstOrDefault(state => state is { State: SleepStages.Nrem, Minutes: >= ShortestMinutes });
        if (waking is null || nrem is null)
            return (
                $"It takes {ShortestMinutes} interictal minutes each of waking and NREM sleep to compare them.",
                null
            );
        if (!ranking.Verdict.ClearFocus || waking.Area.Count == 0 || nrem.Area.Count == 0)
            return ("There is no clear interictal focus in both waking and NREM sleep to compare.", null);
        var shared = waking.Area.Intersect(nrem.Area).ToList();
        return 2 * shared.Count >= waking.Area.Union(nrem.Area).Count()
            ? ($"Waking and NREM sleep agree: interictal events lead on {Words.List(shared, 5)} in both.", true)
            : (
                $"Waking and NREM sleep differ: interictal events lead on {Words.List(waking.Area, 4)} when awake, "
                    + $"and on {Words.List(nrem.Area, 4)} in sleep.",
                false
            );
    }

    /// <summary>Neighbouring epochs of one stage are one bar, so that two weeks stay small.</summary>
    private static Svg Hypnogram(ReportContext context, List<TimelineInterval> staged)
    {
        var recordings = context.Manifest.Recordings;
        var isClock = recordings.All(recording => recording.ClockSeconds is not null);
        var starts = new double[recordings.Count];
        for (var i = 0; i < starts.Length; i++)
            starts[i] =
                isClock ? recordings[i].ClockSeconds!.Value
                : i == 0 ? 0
                : starts[i - 1] + recordings[i - 1].Info.Seconds;
        var bars = new List<TimelineInterval>();
        foreach (var epoch in staged.Select(one => one with { Time = one.Time.Later(starts[one.Recording - 1]) }))
        {
            if (
                bars is [.., var last]
                && last.Label == epoch.Label
                && last.Source == epoch.Source
                && Math.Abs(last.Time.EndSeconds - epoch.Time.StartSeconds) < 1
            )
                bars[^1] = last with { Time = last.Time with { EndSeconds = epoch.Time.EndSeconds } };
            else
                bars.Add(epoch);
        }

        var stages = SleepStages.All.ToList();
        var box = new Box(Left, 6, Svg.PageWidth - Left - 24, stages.Count * RowHeight);
        var svg = new Svg(Svg.PageWidth, box.Bottom + 38, "Sleep stages over time");
        var time = TimeAxis.Of(bars.Min(bar => bar.Time.StartSeconds), bars.Max(bar => bar.Time.EndSeconds), isClock);
        var rows = new Axis(stages.Count, 0) { Ticks = [.. stages.Select((stage, row) => new Tick(row + 0.5, stage))] };
        var plot = new Plot(svg, box, time, rows).DrawAxes();
        foreach (var bar in bars)
        {
            var row = stages.IndexOf(bar.Label!);
            var colour = bar.Source == IntervalSource.Annotation ? Palette.Ink : Palette.Blue;
            plot.Bar(bar.Time.StartSeconds, bar.Time.EndSeconds, row + 0.1, row + 0.9, colour);
        }
        return svg;
    }

    private static byte[] Table(List<TimelineInterval> epochs) =>
        TableBytes.Of(["recording", "onset", "duration", "stage", "confidence", "source", "reason"], table =>
        {
            foreach (var epoch in epochs)
            {
                table.Whole(epoch.Recording).Number(epoch.Time.StartSeconds, 3).Number(epoch.Time.Seconds, 3);
                table.Text(epoch.Label).Number(epoch.Confidence, 2);
                table
                    .Text(epoch.Source == IntervalSource.Annotation ? "annotation" : "detected")
                    .Text(epoch.Note)
                    .EndRow();
            }
        });

    private static byte[] Table(Ranking ranking, IReadOnlyList<StateFindings> states) =>
        TableBytes.Of(["state", "minutes", "marker", "channel", "value"], table =>
        {
            foreach (var state in states)
            {
                foreach (var marker in state.Markers)
                {
                    foreach (
                        var (channel, value) in ranking.Channels.Zip(marker.Values).Where(one => one.Second is not null)
                    )
                        table
                            .Text(state.State)
                            .Number(state.Minutes)
                            .Text(marker.Name)
                            .Text(channel.Name)
                            .Number(value)
                            .EndRow();
                }
            }
        });
}
