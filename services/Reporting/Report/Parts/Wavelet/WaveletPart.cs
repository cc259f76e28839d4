using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Methods;
using SozMap.Methods.Wavelet;
using SozMap.Pipeline;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;
using SozMap.Storage;
using SozMap.Tables;
using static System.FormattableString;

namespace SozMap.Reporting.Parts.Wavelet;

/// <summary>The kurtosis fit and the channel ranking of `wavelet`, in figures and in kurtosis.tsv.</summary>
internal sealed class WaveletPart : IReportPart
{
    private const int MostBars = 24;

    public async Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        if (!context.Analysis.Settings.Detection.Chosen().Contains(WaveletDetails.Detector))
            return;
        var bands = new Dictionary<Band, BandSummary>();
        using var stream = new MemoryStream();
        using (
            var table = new TsvWriter(
                stream,
                "recording",
                "onset",
                "low_hz",
                "high_hz",
                "channel",
                "windows",
                "mean_kurtosis",
                "selected",
                "threshold",
                "distribution"
            )
        )
        {
            foreach (var segment in context.Manifest.Segments.Where(segment => segment.IsForDetection))
            {
                var events = await context.Store.GetEventsAsync(context.Analysis, segment, cancellation);
                if (
                    events.Runs.FirstOrDefault(run => run.Detector == WaveletDetails.Detector)?.Details
                    is not { } details
                )
                    continue;
                var plan = await context.Store.GetPlanAsync(context.Analysis, segment, cancellation);
                foreach (var fit in Json.Parse<WaveletDetails>(details).Bands)
                {
                    bands.TryAdd(fit.Band, new(segment, fit));
                    bands[fit.Band].Add(fit, [.. plan.Channels.Select(channel => channel.Name)]);
                    foreach (var channel in fit.Channels)
                    {
                        table
                            .Whole(segment.Recording)
                            .Number(segment.Core.StartSeconds, 3)
                            .Number(fit.Band.LowHz)
                            .Number(fit.Band.HighHz)
                            .Text(plan.Channels[channel.Channel].Name)
                            .Whole(channel.Windows)
                            .Number(channel.MeanKurtosis, 3)
                            .Flag(channel.Selected)
                            .Number(fit.Threshold)
                            .Text(fit.Family)
                            .EndRow();
                    }
                }
            }
        }
        if (bands.Count == 0)
            return;
        var settings = context.Analysis.Settings.Of<WaveletSettings>();
        var blocks = new Blocks().Paragraph(
            "A brief oscillation makes a window's wavelet power peaked, which is high kurtosis. "
                + (
                    settings.Preselect
                        ? "In each segment, the wavelet detector seeks events only on the channels with the "
                            + "most such windows, so its rate on the others is zero."
                        : "Pre-selection was off, so events were sought on every good channel."
                )
        );
        foreach (var summary in bands.Values)
            blocks.Figure(Draw(summary), Caption(summary));
        AddShares(context, blocks);
        draft.AddFile("kurtosis.tsv", stream.ToArray());
        draft.AddSection(SectionOrder.Wavelet, "wavelet", "Wavelet kurtosis", blocks);
    }

    private static void AddShares(ReportContext context, Blocks blocks)
    {
        var counts = context
            .Ranking.Rates.Where(rate => rate.Detector == WaveletDetails.Detector && rate.Count > 0)
            .GroupBy(rate => rate.Channel)
            .Select(same => (Channel: same.Key, Count: same.Sum(rate => rate.Count)))
            .OrderByDescending(one => one.Count)
            .ToList();
        if (counts.Count == 0)
            return;
        double total = counts.Sum(one => one.Count);
        blocks.Table(
            [
                new("Channel", ColumnKind.Channel),
                new("Events", ColumnKind.Number),
                new("Share of all", ColumnKind.Number),
            ],
            counts
                .Take(8)
                .Select(one => new[] { one.Channel, Words.Whole(one.Count), Words.Percent(one.Count / total) })
        );
        blocks.Note(
            "The channels with the most interictal events of this detector. "
                + "epochs.tsv gives every channel's share in each epoch."
        );
    }

    private static string Caption(BandSummary summary) =>
        Invariant(
            $"Left: the windows' kurtosis in the first segment (recording {summary.FirstSegment.Recording}, from {summary.FirstSegment.Core.StartSeconds:0.#} s), with the best-fitting distribution ({summary.First.Family}) "
        )
        + $"and the threshold. Right: channels by their windows above it, over {Words.Count(summary.Segments, "segment")}; dark where the channel was selected. kurtosis.tsv has every segment.";

    private static Svg Draw(BandSummary summary)
    {
        var fit = summary.First;
        var bars = summary.Channels.OrderByDescending(one => one.Value.Windows).Take(MostBars).ToList();
        var svg = new Svg(Svg.PageWidth, 270, $"Kurtosis in {Words.Band(fit.Band)}, and the ranking of channels");
        var kurtosis = Axis.Linear(fit.Low, fit.High, "Kurtosis, mean over scales");
        var left = new Plot(
            svg,
            new(52, 26, 300, 176),
            kurtosis,
            Axis.FromZero(Math.Max(fit.Counts.Max(), fit.Fitted.Max()), "Windows")
        )
            .DrawAxes()
            .DrawTitle(Words.Band(fit.Band));
        var width = (fit.High - fit.Low) / fit.Counts.Count;
        foreach (var (bin, count) in fit.Counts.Index().Where(one => one.Item > 0))
            left.Bar(fit.Low + (bin * width), fit.Low + ((bin + 1) * width), 0, count, Palette.Faint);
        left.Line(
            fit.Fitted.Select((count, bin) => (fit.Low + ((bin + 0.5) * width), (double)count)),
            new(Palette.Blue, 1.6)
        );
        left.VerticalRule(fit.Threshold, new(Palette.Accent, 1.2, Dashed: true));
        svg.Text(
            left.X(fit.Threshold),
            left.Box.Top - 4,
            Words.Exact(fit.Threshold),
            new(Anchor.Middle, Palette.Accent, 11)
        );

        var right = new Plot(
            svg,
            left.Box with
            {
                Left = 420,
                Width = 450,
            },
            new(0, MostBars),
            Axis.FromZero(bars.Max(one => one.Value.Windows), "Windows above the threshold")
        ).DrawAxes();
        foreach (var (place, (name, (windows, selected))) in bars.Index())
        {
            using var group = svg.Group(new(name), $"{name}: {Words.Count(windows, "window")}");
            right.Bar(place + 0.12, place + 0.88, 0, windows, Palette.Faint);
            right.Bar(place + 0.12, place + 0.88, 0, selected, Palette.Blue);
            svg.Text(
                right.X(place + 0.5) + 4,
                right.Box.Bottom + 5,
                Words.Shorten(name, 11),
                new(Anchor.End, Size: 10, Upright: true)
            );
        }
        return svg;
    }

    private sealed record BandSummary(Segment FirstSegment, KurtosisFit First)
    {
        public int Segments { get; private set; }

        /// <summary>Windows above the threshold, and those of them in segments that selected the channel.</summary>
        public Dictionary<string, (int Windows, int Selected)> Channels { get; } = [];

        public void Add(KurtosisFit fit, string[] names)
        {
            Segments++;
            foreach (var channel in fit.Channels)
            {
                var (windows, selected) = Channels.GetValueOrDefault(names[channel.Channel]);
                Channels[names[channel.Channel]] = (
                    windows + channel.Windows,
                    selected + (channel.Selected ? channel.Windows : 0)
                );
            }
        }
    }
}
