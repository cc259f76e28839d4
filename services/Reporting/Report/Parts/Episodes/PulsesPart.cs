using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Methods;
using SozMap.Methods.Pulses;
using SozMap.Pipeline;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;
using SozMap.Storage;
using SozMap.Tables;
using static System.FormattableString;

namespace SozMap.Reporting.Parts.Episodes;

/// <summary>The responses to single pulses, in figures and in pulses.tsv.</summary>
internal sealed class PulsesPart : IReportPart
{
    private const int MostDrawn = 12;
    private static readonly Pen StimulusPen = new(Palette.Muted, 1, Dashed: true);

    public async Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var settings = context.Analysis.Settings.Pulses;
        if (settings.Stimuli.Count == 0)
            return;
        var stimuli = new List<(Segment Segment, PulseResult Result)>();
        foreach (
            var segment in context.Manifest.Segments.Where(segment => segment.Purpose == SegmentPurpose.Stimulation)
        )
            stimuli.Add((segment, await context.Store.GetPulseResultAsync(context.Analysis, segment, cancellation)));
        draft.AddFile("pulses.tsv", Table(stimuli.Select(one => one.Result)));
        if (stimuli.Count == 0)
            return;
        foreach (var warning in stimuli.SelectMany(one => one.Result.Warnings).Distinct())
            draft.Warn(warning);

        var blocks = new Blocks().Table(
            [
                new("Stimulus"),
                new("Trials", ColumnKind.Number),
                new("Responding", ColumnKind.Number),
                new("Largest significant responses"),
            ],
            stimuli.Select(one => Row(one.Result))
        );
        var drawn = stimuli
            .Where(one => one.Result.Responses.Count > 0)
            .OrderByDescending(one => Responding(one.Result).Count)
            .Take(MostDrawn)
            .OrderBy(one => one.Result.Run.Number);
        foreach (var (segment, result) in drawn)
            Draw(
                blocks,
                result,
                await context.Store.GetJsonAsync<PulseFigures>(
                    WorkKeys.EpisodeFigures(context.Analysis, segment),
                    cancellation
                )
            );
        if (stimuli.Count > MostDrawn)
            blocks.Note(
                $"The {MostDrawn} stimuli with the most responses are drawn; pulses.tsv holds all. "
                    + "Name others with --stimuli to see them."
            );
        draft.AddSection(SectionOrder.Pulses, "pulses", "Responses to single pulses", blocks);
        draft.AddKeyPoint(
            SectionOrder.Pulses,
            "Single pulses evoke a significant response for "
                + $"{stimuli.Count(one => Responding(one.Result).Count > 0)} of {stimuli.Count} stimuli; "
                + "they do not enter the score."
        );
        draft.AddMethods(SectionOrder.Pulses, MethodList.Get<PulseMethod>().Describe(context.Analysis.Settings));
    }

    private static List<PulseResponse> Responding(PulseResult result) =>
        [.. result.Responses.Where(one => one.Significant == true).OrderByDescending(one => Math.Abs(one.AmplitudeUv))];

    private static string Peak(PulseResponse response) =>
        Invariant($"{Words.Number(response.AmplitudeUv).Replace('-', '−')} µV at {response.LatencyMs:0} ms");

    private static string[] Row(PulseResult result) =>
        [
            result.Run.Label,
            Words.Whole(result.Run.OnsetsSeconds.Count),
            result.Responses.Any(one => one.Significant is not null)
                ? $"{Responding(result).Count} of {result.Responses.Count}"
                : "untested",
            Responding(result) is [_, ..] responding
                ? Words.List(responding.Select(one => $"{one.Channel} ({Peak(one)})"), 3)
                : Words.Missing,
        ];

    private static void Draw(Blocks blocks, PulseResult result, PulseFigures figures)
    {
        var time = Axis.Linear(figures.FromMs, figures.ToMs, "ms from the stimulus", 4);
        blocks.Heading($"Stimulus {result.Run.Label}");
        if (result.Responses.Count > figures.Leading.Count)
        {
            var box = new Box(ChannelMap.Left, 6, ChannelMap.Width, ChannelMap.HeightOf(result.Responses.Count));
            var svg = new Svg(Svg.PageWidth, box.Bottom + 56, $"Mean responses to {result.Run.Label}");
            var range = Axis.Linear(figures.Means.Low, figures.Means.High, "µV", 4);
            var plot = ChannelMap.Draw(
                svg,
                box,
                [.. result.Responses.Select(one => one.Channel)],
                figures.Means.Values(),
                time,
                range,
                ColourScale.Diverging
            );
            plot.VerticalRule(0, StimulusPen);
            foreach (var (row, response) in result.Responses.Index().Where(one => one.Item.Significant == true))
                plot.Dot(response.LatencyMs, row + 0.5, Palette.Ink, 2);
            svg.ColourBar(new(box.Right - 130, box.Bottom + 28, 130, 7), ColourScale.Diverging, range);
            blocks.Figure(svg, "Every channel's mean response. A dot marks the peak of a significant one.");
        }
        blocks.Figures(
            [
                .. figures.Leading.Select(detail =>
                    Detail(detail, result.Responses.First(one => one.Channel == detail.Channel), time)
                ),
            ],
            "The mean response with its standard error and peak; the change of power from before the "
                + "stimulus; and how alike the trials' phases are. Cells that are not significant are blank."
        );
    }

    private static Svg Detail(PulseDetail detail, PulseResponse response, Axis time)
    {
        var svg = new Svg(Svg.PageWidth, 222, $"Response of {detail.Channel}");
        var verdict = response.Significant switch
        {
            true => "significant",
            false => "not significant",
            null => "untested",
        };
        using (svg.Group(new(detail.Channel)))
            svg.Text(
                56,
                14,
                $"{detail.Channel}: {Peak(response)}, "
                    + $"{verdict}{(response.P is { } p ? Invariant($" (p = {p:0.####})") : "")}",
                new(Bold: true)
            );
        var plot = new Plot(
            svg,
            new(56, 42, 240, 116),
            time,
            Axis.Linear(detail.Trials.Low, detail.Trials.High, "µV", 5)
        ).DrawAxes();
        IEnumerable<(double, double)> Edge(int row) =>
            detail
                .Trials.Row(row)
                .Select(
                    (value, i) => (plot.Box.Left + (plot.Box.Width * i / (detail.Trials.Columns - 1)), plot.Y(value))
                );
        svg.Polygon([.. Edge(1), .. Edge(2).Reverse()], Palette.Sky, opacity: 0.4);
        plot.VerticalRule(0, StimulusPen);
        plot.Trace(detail.Trials.Row(0), new(Palette.Blue, 1.4));
        plot.Dot(
            response.LatencyMs,
            response.AmplitudeUv,
            response.Significant == true ? Palette.Accent : Palette.Muted
        );
        if (detail.Maps is { } maps)
        {
            Map(346, "Spectral perturbation", "dB", maps.PerturbationDb, ColourScale.Diverging);
            Map(632, "Inter-trial coherence", null, maps.Coherence, ColourScale.Heat);
        }
        return svg;

        void Map(double left, string title, string? unit, Raster raster, ColourScale scale)
        {
            var map = new Plot(
                svg,
                plot.Box with
                {
                    Left = left,
                    Width = 236,
                },
                Axis.Linear(maps.FromMs, maps.ToMs, time.Title, 4),
                Axis.Linear(maps.Band.LowHz, maps.Band.HighHz, "Hz", 5)
            );
            svg.Text(left, 36, title, new(Colour: Palette.Muted, Size: 11));
            map.DrawAxes(grid: false)
                .HeatMap(raster.Values(), raster.Columns, raster.Low, raster.High, scale, smooth: false);
            map.VerticalRule(0, StimulusPen);
            svg.ColourBar(new(left + 58, 197, 120, 6), scale, Axis.Linear(raster.Low, raster.High, unit, 2));
        }
    }

    private static byte[] Table(IEnumerable<PulseResult> results)
    {
        using var stream = new MemoryStream();
        using (
            var table = new TsvWriter(
                stream,
                "stimulus",
                "channel",
                "trials",
                "latency_ms",
                "amplitude_uv",
                "p",
                "significant",
                "q",
                "recording"
            )
        )
        {
            foreach (
                var (run, response) in results.SelectMany(result =>
                    result.Responses.Select(response => (result.Run, response))
                )
            )
            {
                table
                    .Text(run.Label)
                    .Text(response.Channel)
                    .Whole(run.OnsetsSeconds.Count)
                    .Number(response.LatencyMs, 2)
                    .Number(response.AmplitudeUv, 2)
                    .Number(response.P, 6)
                    .Flag(response.Significant)
                    .Number(response.Q, 6)
                    .Whole(run.Recording)
                    .EndRow();
            }
        }
        return stream.ToArray();
    }
}
