using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Reporting.Page;
using SozMap.Tables;
using SozMap.Timeline;

namespace SozMap.Reporting.Parts.Quality;

/// <summary>
/// How the files make up the stay: when each was recorded, which were left out, and where the channels change.
/// </summary>
internal sealed class RecordingsPart : IReportPart
{
    /// <summary>More would push the finding off the first page. The rest stand among the warnings.</summary>
    private const int MostCautions = 3;

    private const int MostRows = 60;

    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var stay = context.Stay;
        draft.Cautions.AddRange(
            context.Analysis.Warnings.Where(text => text.StartsWith(StayWording.LeftOutFile, StringComparison.Ordinal))
        );
        var changes = ChannelChanges.Of(stay);
        draft.Cautions.AddRange(changes.Take(MostCautions).Select(CommandLineWording.Of));
        draft.Warnings.AddRange(changes);
        draft.Warnings.AddRange(ChannelChanges.UnusedAliases(stay, context.Analysis.Settings.Stay));
        if (stay.Count == 1)
            return Task.CompletedTask;

        var unbroken = Unbroken(stay);
        var blocks = new Blocks()
            .Table(
                [new("Recordings"), new("From"), new("To"), new("Recorded", ColumnKind.Number)],
                unbroken.Take(MostRows).Select(files => Row(stay, files))
            )
            .Note(
                "Files in one row continue each other, and were read as one recording. "
                    + (unbroken.Count > MostRows ? $"Only the first {MostRows} rows are shown. " : "")
                    + "recordings.tsv lists every file by its number, "
                    + "and at the site 'sozmap recordings' names the files."
            );
        draft.AddSection(SectionOrder.Recordings, "recordings", "Recordings", blocks);
        draft.AddFile("recordings.tsv", Table(stay));
        return Task.CompletedTask;
    }

    private static List<List<RecordingEntry>> Unbroken(Stay stay)
    {
        var rows = new List<List<RecordingEntry>>();
        foreach (var entry in stay)
        {
            if (stay.SeamBefore(entry.Number) != Seam.Seamless)
                rows.Add([]);
            rows[^1].Add(entry);
        }
        return rows;
    }

    private static string[] Row(Stay stay, List<RecordingEntry> files) =>
        [
            files is [var only] ? $"{only.Number}" : $"{files[0].Number}–{files[^1].Number}",
            stay.Describe(files[0].Number, 0) ?? Words.Missing,
            stay.Describe(files[^1].Number, files[^1].Info.Seconds) ?? Words.Missing,
            Words.Duration(files.Sum(file => file.Info.StoredSeconds)),
        ];

    private static byte[] Table(Stay stay)
    {
        using var stream = new MemoryStream();
        using (var table = new TsvWriter(stream, "recording", "start", "clock_seconds", "duration", "follows"))
        {
            foreach (var entry in stay)
            {
                var follows = stay.SeamBefore(entry.Number) switch
                {
                    Seam.Seamless => "seamlessly",
                    Seam.Broken => "after-break",
                    _ => "no",
                };
                table
                    .Whole(entry.Number)
                    .Text(stay.Describe(entry.Number, 0))
                    .Number(entry.ClockSeconds, 4)
                    .Number(entry.Info.Seconds, 4)
                    .Text(follows)
                    .EndRow();
            }
        }
        return stream.ToArray();
    }
}
