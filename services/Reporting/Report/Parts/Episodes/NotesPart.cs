using SozMap.Contracts.Ictal;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Episodes;

/// <summary>Each note that looks like a seizure with how it was read, since no list of words is complete.</summary>
internal sealed class NotesPart : IReportPart
{
    private const int MostListed = 200;

    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var notes = context.Timeline.Notes;
        if (notes.Count == 0)
            return Task.CompletedTask;

        // Onsets stand in the table of seizures too, so they are the first to give way.
        var listed = notes
            .OrderBy(note => note.Use is NoteUse.Onset or NoteUse.End)
            .Take(MostListed)
            .OrderBy(note => note.Recording)
            .ThenBy(note => note.OnsetSeconds);
        var blocks = new Blocks()
            .Table(
                [
                    new("Recording", ColumnKind.Number),
                    new("Second", ColumnKind.Number),
                    new("Known words"),
                    new("Read as"),
                ],
                listed.Select(note =>
                    new[]
                    {
                        $"{note.Recording}",
                        Words.Exact(Math.Round(note.OnsetSeconds, 1)),
                        note.Words,
                        note.Reading(),
                    }
                )
            )
            .Note(
                (notes.Count > MostListed ? $"Only {MostListed} notes are listed. " : "")
                    + "A note's other words are not quoted, since they may name the patient; sozmap info "
                    + "shows each note whole. "
                    + "If one is misread, give the onsets with --seizure, or add your own words to the "
                    + "setting ictal.words."
            );
        draft.AddSection(SectionOrder.Seizures + 50, "notes", "Notes that look like seizures", blocks);
        return Task.CompletedTask;
    }
}
