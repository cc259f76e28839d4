using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Reporting.Pdf;
using SozMap.Reporting.Web.Review;
using SozMap.Reporting.Web.Viewer;
using SozMap.Signal;

namespace SozMap.Web.Tests.Pure;

public sealed class MethodTests
{
    private static readonly Segment Minute = new()
    {
        Recording = 1,
        Core = new(0, 60),
        Statistics = new(0, 60),
        Padded = new(0, 60),
    };

    private static readonly PlacedEvent[] Events =
    [
        Found("A1", 1, 50),
        Found("A1", 5, 8),
        Found("A1", 10, 50),
        Found("A2", 10.004, 50),
        Found("A3", 10.008, 50),
        Found("A1", 19.99, 100, "hfo", EventType.Artefact),
        Found("A1", 20, 50),
        Found("A1", 30, 50),
        Found("A1", 30.02, 50, "hfo"),
        Found("A2", 30.03, 50),
    ];

    [Theory]
    [InlineData(20, 5, 10, 15, 0.4)]
    [InlineData(45, 15, 25, 15, 3.0 / 23)]
    [InlineData(7, 0, 0, 3, 1)]
    [InlineData(0, 5, 5, 0, -1)]
    public void Kappa_is_that_of_tables_worked_by_hand(
        int both,
        int firstOnly,
        int secondOnly,
        int neither,
        double kappa
    ) => Assert.Equal(kappa, CohensKappa.Of(both, firstOnly, secondOnly, neither).Value, 9);

    [Fact]
    public void Kappa_is_undefined_without_events_or_without_variety()
    {
        Assert.Null(CohensKappa.Of(0, 0, 0, 0));
        Assert.Null(CohensKappa.Of(9, 0, 0, 0));
    }

    [Fact]
    public void Each_rule_of_the_pre_screening_leaves_out_its_own_events()
    {
        var all = new ReviewPlan("hilbert", [EventType.Ripple]);
        Assert.Equal(8, all.Screen(Events).Count);
        Assert.Equal([5], LeftOut(all with { ShortestMs = 10 }));
        Assert.Equal([10, 10.004, 10.008], LeftOut(all with { MostChannels = 2 }));
        Assert.Equal([20], LeftOut(all with { DropNearArtefacts = true }));
        Assert.Equal(30, Assert.Single((all with { SecondDetector = "hfo" }).Screen(Events)).Event.OnsetSeconds);

        IEnumerable<double> LeftOut(ReviewPlan plan) =>
            all.Screen(Events).Except(plan.Screen(Events)).Select(one => one.Event.OnsetSeconds);
    }

    [Fact]
    public void A_random_sample_is_repeatable_and_spread_over_the_recording()
    {
        var analysis = new AnalysisRef("north", "P", "id");
        var plan = new ReviewPlan("hilbert", [EventType.Ripple], Sample: 400);
        List<PlacedEvent> events = [.. Enumerable.Range(0, 4000).Select(second => Found("A1", second, 50))];
        var drawn = Round.Draw(analysis, plan, events);
        Assert.Equal(drawn, Round.Draw(analysis, plan, events));
        Assert.Equal(400, drawn.Distinct().Count());
        Assert.InRange(drawn.Count(item => item.Onset < 2000), 165, 235);
    }

    [Fact]
    public void An_envelope_loses_no_peak_at_any_zoom() =>
        Gen.Select(Gen.Int[2, 5000], Gen.Int[1, 2000], Gen.Double[0, 0.999])
            .ForAll(
                (count, columns, where) =>
                {
                    var samples = new float[count];
                    var index = (int)(where * count);
                    samples[index] = 77;
                    var page = new TimeRange(100, 100 + (count / 512.0));
                    var packed = new Envelope(page, columns).Add(samples, 100, 512, page).Pack();
                    var highest = Enumerable
                        .Range(0, columns)
                        .MaxBy(column => BitConverter.ToInt16(packed.Steps, (4 * column) + 2));
                    Assert.Equal(77, packed.Scale * short.MaxValue, 0.01);
                    Assert.Equal((double)index * columns / count, highest, 1.001);
                },
                cases: 200
            );

    [Fact]
    public void A_long_table_and_an_unbroken_word_stay_on_their_pages()
    {
        var rows = string.Concat(
            Enumerable
                .Range(0, 150)
                .Select(row => $"<tr><td>row{row}</td><td>{new string('w', row == 3 ? 400 : 4)}</td></tr>")
        );
        using var bytes = new MemoryStream();
        ReportPdf.Write(
            $"<html><body><p>{new string('m', 300)}</p><table><tr><th>Heading</th><th>Other</th></tr>{rows}</table></body></html>",
            bytes
        );
        using var document = UglyToad.PdfPig.PdfDocument.Open(bytes.ToArray());
        Assert.InRange(document.NumberOfPages, 3, 5);
        Assert.All(document.GetPages(), page => Assert.Contains("Heading", page.Text));
        Assert.All(document.GetPages().SelectMany(page => page.Letters), letter =>
            Assert.InRange(letter.EndBaseLine.X, 40, 556)
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("<html><body><p>cut short")]
    [InlineData("<svg/>")]
    public void What_is_no_report_makes_no_PDF(string text) =>
        Assert.Contains(
            "Run the analysis again",
            Assert.Throws<InputException>(() => ReportPdf.Write(text, Stream.Null)).Message
        );

    private static PlacedEvent Found(
        string channel,
        double onset,
        float ms,
        string detector = "hilbert",
        EventType type = EventType.Ripple
    ) =>
        new(
            Minute,
            channel,
            detector,
            new()
            {
                OnsetSeconds = onset,
                DurationSeconds = ms / 1000,
                Channel = 0,
                Type = type,
            }
        );
}
