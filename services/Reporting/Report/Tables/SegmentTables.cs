using SozMap.Contracts.Analyses;
using SozMap.Pipeline;
using SozMap.Reporting.Parts;
using SozMap.Storage;

namespace SozMap.Reporting.Tables;

/// <summary>
/// Streams the tables that grow with the recording into the store, holding only a few segments at a time.
/// </summary>
internal static class SegmentTables
{
    private const string Events = "events.tsv";
    private const string PeriIctalEvents = "peri_ictal_events.tsv";
    private const string Noise = "noise.tsv";
    private const string Epochs = "epochs.tsv";

    /// <summary>Returns the names of the files.</summary>
    public static async Task<IReadOnlyList<string>> StoreAsync(ReportContext context, CancellationToken cancellation)
    {
        var files = new Dictionary<string, Blobs.Writer>();
        await StartAsync(Events, SegmentRows.EventColumns);
        await StartAsync(Noise, SegmentRows.NoiseColumns);
        await StartAsync(Epochs, SegmentRows.EpochColumns);

        // Apart from events.tsv, because the epochs of two seizures may cover the same time.
        if (context.Manifest.Segments.Any(segment => segment.Purpose == SegmentPurpose.PeriIctal))
            await StartAsync(PeriIctalEvents, SegmentRows.PeriIctalColumns);

        long groups = 0;
        foreach (var batch in context.Manifest.Segments.Chunk(Math.Min(2 * context.Workers.Count, 16)))
        {
            var rows = await Task.WhenAll(
                batch.Select(segment => Task.Run(() => ReadAsync(context, segment, cancellation), cancellation))
            );
            var groupsBefore = new long[rows.Length];
            for (var i = 0; i < rows.Length; i++)
            {
                groupsBefore[i] = groups;
                groups = groups + rows[i].Groups;
            }
            var texts = await context.Workers.MapAsync(
                rows.Length,
                i => new[] { rows[i].Events(groupsBefore[i]), rows[i].Noise(), rows[i].Epochs() },
                cancellation
            );
            for (var i = 0; i < rows.Length; i++)
            {
                await files[rows[i].Segment.Purpose == SegmentPurpose.PeriIctal ? PeriIctalEvents : Events]
                    .WriteAsync(texts[i][0], cancellation);
                await files[Noise].WriteAsync(texts[i][1], cancellation);
                await files[Epochs].WriteAsync(texts[i][2], cancellation);
            }
        }
        foreach (var file in files.Values)
            await file.CompleteAsync(cancellation);
        return [.. files.Keys];

        Task StartAsync(string name, string[] columns) =>
            (files[name] = context.Store.StartBlob(Keys.Results(context.Analysis.Ref) + name)).WriteAsync(
                TableBytes.Of(columns, _ => { }),
                cancellation
            );
    }

    private static async Task<SegmentRows> ReadAsync(
        ReportContext context,
        Segment segment,
        CancellationToken cancellation
    ) =>
        new(
            context.Stay,
            segment,
            await context.PlanAsync(segment, cancellation),
            segment.IsForDetection ? await context.Store.GetEventsAsync(context.Analysis, segment, cancellation) : null
        );
}
