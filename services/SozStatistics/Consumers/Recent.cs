using SozMap.Contracts.Analyses;

namespace SozMap.SozStatistics.Consumers;

/// <summary>
/// Notes on the analyses last asked about, which only save reading the store again. One caller at a time has an
/// analysis's.
/// </summary>
internal sealed class Recent<TNotes>(int capacity)
    where TNotes : new()
{
    private readonly List<Entry> entries = [];

    public async Task<T> UseAsync<T>(AnalysisRef analysis, Func<TNotes, Task<T>> use, CancellationToken cancellation)
    {
        Entry entry;
        lock (entries)
        {
            entry = entries.Find(known => known.Analysis == analysis) ?? new(analysis);
            entries.Remove(entry);
            entries.Add(entry);
            if (entries.Count > capacity)
                entries.RemoveAt(0);
        }
        await entry.Turn.WaitAsync(cancellation);
        try
        {
            return await use(entry.Notes);
        }
        catch
        {
            // They may be half written.
            entry.Notes = new();
            throw;
        }
        finally
        {
            entry.Turn.Release();
        }
    }

    private sealed class Entry(AnalysisRef analysis)
    {
        public AnalysisRef Analysis => analysis;

        public SemaphoreSlim Turn { get; } = new(1);

        public TNotes Notes { get; set; } = new();
    }
}
