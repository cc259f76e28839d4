using SozMap.Contracts;
using SozMap.Storage;

namespace SozMap.Cases;

/// <summary>
/// Reads and extends cases. An entry is put under the next free number, so of two writers one wins, and the other
/// decides again on what the first wrote. Reading a case again fetches only its new entries.
/// </summary>
public sealed class CaseLog(IArtefactStore store, AnalysisCache analyses, Catalog catalog)
{
    private readonly RecentValues<CaseRef, Folded> recent = new(1024);
    private readonly EarlierAnalyses earlier = new(analyses, catalog);

    /// <summary>Stores nothing. A patient without a log has the case that their analyses make.</summary>
    public async Task<PatientCase> ReadAsync(CaseRef patient, CancellationToken cancellation)
    {
        var stored = await ReadStoredAsync(patient, cancellation);
        return stored.StoredEntries > 0 ? stored : stored.After(await earlier.AsEntryAsync(patient, cancellation));
    }

    /// <summary>
    /// Starts the log. Call it before storing a new analysis, which would else pass for an earlier one.
    /// </summary>
    internal async Task<PatientCase> OpenAsync(CaseRef patient, CancellationToken cancellation)
    {
        var stored = await ReadStoredAsync(patient, cancellation);
        if (stored.StoredEntries > 0)
            return stored;
        var first = await earlier.AsEntryAsync(patient, cancellation);
        await catalog.AddOwnerAsync(patient.Analysis(patient.Id), cancellation);
        await store.PutJsonAsync(CaseKeys.Entry(patient, 0), first, cancellation);
        return await ReadStoredAsync(patient, cancellation);
    }

    /// <summary>Appends an entry unless it changes nothing, and notes that a report is due.</summary>
    /// <param name="patient">Whose case it is.</param>
    /// <param name="decide">Gives the entry for the case as it stands, or throws. It may be asked again.</param>
    /// <param name="cancellation">A second call completes what the first left undone.</param>
    internal async Task<PatientCase> ChangeAsync(
        CaseRef patient,
        Func<PatientCase, CaseEntry> decide,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var before = await OpenAsync(patient, cancellation);
            var entry = decide(before);
            if (before.After(entry).Revision != before.Revision && !await TryAppendAsync(before, entry, cancellation))
                continue;
            var after = await ReadStoredAsync(patient, cancellation);
            await NoteDueAsync(after, cancellation);
            return after;
        }
    }

    internal async Task NoteDueAsync(PatientCase current, CancellationToken cancellation)
    {
        if (current.IsBehind)
            await store.PutAsync(CaseKeys.DueAt(current.Ref, current.Revision), new byte[1], cancellation);
    }

    /// <summary>False when the patient has been erased.</summary>
    internal async Task<bool> AddReportAsync(CaseRef patient, CaseReport report, CancellationToken cancellation)
    {
        while (await ReadStoredAsync(patient, cancellation) is { StoredEntries: > 0 } current)
        {
            if (await TryAppendAsync(current, new(report.At) { Report = report }, cancellation))
                return true;
        }
        return false;
    }

    /// <summary>False when somebody else has extended the case since it was read, or has erased it.</summary>
    private async Task<bool> TryAppendAsync(PatientCase read, CaseEntry entry, CancellationToken cancellation)
    {
        var key = CaseKeys.Entry(read.Ref, read.StoredEntries);
        if (!await store.PutJsonAsync(key, entry, cancellation))
            return false;
        if (await store.ExistsAsync(CaseKeys.Entry(read.Ref, read.StoredEntries - 1), cancellation))
            return true;
        await store.DeleteAsync(key, cancellation);
        return false;
    }

    private async Task<PatientCase> ReadStoredAsync(CaseRef patient, CancellationToken cancellation)
    {
        var known = recent.Find(patient);

        // The patient may have been erased since, and the pseudonym used again.
        if (known is not null && !await StillHoldsAsync(known, cancellation))
            known = null;
        var current = known?.Case ?? new(patient);
        while (await store.FindBlobAsync(CaseKeys.Entry(patient, current.StoredEntries), cancellation) is { } bytes)
        {
            current = current.After(Json.Parse<CaseEntry>(bytes)) with { StoredEntries = current.StoredEntries + 1 };
            recent.Set(patient, new(current, bytes));
        }
        return current;
    }

    private async Task<bool> StillHoldsAsync(Folded known, CancellationToken cancellation)
    {
        var key = CaseKeys.Entry(known.Case.Ref, known.Case.StoredEntries - 1);
        return await store.FindBlobAsync(key, cancellation) is { } bytes && bytes.AsSpan().SequenceEqual(known.Last);
    }

    private sealed record Folded(PatientCase Case, byte[] Last);
}
