using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Reporting.Parts.Grid;
using SozMap.Signal;
using SozMap.Storage;

namespace SozMap.Reporting.Tests.Grids;

public class GridTests
{
    [Fact]
    public async Task The_review_redraws_the_reports_maps_and_follows_other_thresholds()
    {
        using var folder = new ScratchFolder();
        var bench = Bench.Noise(6, 70, 250);
        for (var time = 3; time < 68; time += 5)
            bench.Burst(4, time, 0.15, 16, 600);
        EdfWriter.Write(folder["grid.edf"], bench);
        var outcome = await Sozmap.RunAsync(
            "analyze",
            folder["grid.edf"],
            "--out",
            folder["out"],
            "--montage",
            "none",
            "--grid",
            "2x3",
            "--detectors",
            "ecog-spikes",
            "--segment",
            "30",
            "--include",
            "10-70"
        );
        Assert.True(outcome.Code == 0, outcome.Errors);
        var table = Sozmap.Table(folder["out"], "grid.tsv");

        using var store = new SqliteStore(folder["out/.sozmap/store.db"], durable: false);
        using var workers = new Workers(1);
        using var source = new FileSource(RecordingFile.Open(folder["grid.edf"]));
        var reference = new AnalysisRef("local", "patient", File.ReadLines(folder["out/.sozmap/analysis"]).First());
        var analysis = await store.GetJsonAsync<Analysis>(Keys.Request(reference), default);
        var manifest = await store.GetJsonAsync<Manifest>(Keys.Manifest(reference), default);
        var review = await GridReview.OpenAsync(analysis, manifest, store, source, workers, default);

        var picture = review.Redraw(null, null);
        Assert.Equal(table.Select(row => row["windows"]), picture.Channels.Select(channel => $"{channel.Windows}"));
        var focus = picture.Channels.MaxBy(channel => channel.Windows);
        Assert.Equal(("A5", 1, 1, 60), (focus.Name, focus.Row, focus.Column, picture.Seconds));
        Assert.Equal(0, review.Redraw(5000, null).Channels.Sum(channel => channel.Windows));
        Assert.Equal(0, review.Redraw(null, 1).Channels.Sum(channel => channel.Windows));
        Assert.Contains("left out", GridFigures.Maps(review.Redraw(1, null)).ToString());
        Assert.Contains(
            "A5: the signal",
            (await review.StagesAsync("A5", 1, new(11, 19), null, null, default)).ToString()
        );
        Assert.Throws<InputException>(() => review.Redraw(double.NaN, null));
        await Assert.ThrowsAsync<InputException>(() => review.StagesAsync("A5", 1, new(0, 5), null, null, default));
    }

    [Fact]
    public void Interpolation_stays_between_the_contacts_and_bridges_a_missing_one()
    {
        var pixels = GridFigures.Interpolate([(0, 0, 10), (0, 2, 30)], new(1, 3));
        Assert.All(pixels, value => Assert.InRange(value, 10, 30));
        Assert.Equal(
            [10, 20, 30],
            new[]
            {
                pixels[(6 * 36) + 6],
                (pixels[(6 * 36) + 17] + pixels[(6 * 36) + 18]) / 2,
                pixels[(6 * 36) + 30],
            }.Select(value => Math.Round(value, 1))
        );
    }

    private sealed class FileSource(IRecording file) : IRecordingSource, IDisposable
    {
        public Task<IRecording> OpenAsync(Analysis analysis, int recording, CancellationToken cancellation) =>
            Task.FromResult(file);

        public void Dispose() => file.Dispose();
    }
}
