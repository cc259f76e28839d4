using System.Collections.Concurrent;
using PureHDF;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Nwb;

/// <summary>Unpacks chunks on any number of threads, and keeps the latest, which the next segment shares.</summary>
internal sealed class HdfChunkCache(BinaryFile file) : IDisposable
{
    private const long MostBytes = 128 << 20;
    private const int MostChunks = 1 << 16;
    private readonly ConcurrentBag<Opened> idle = [];
    private readonly Dictionary<Place, Memory<byte>> kept = [];
    private readonly Queue<Place> order = [];
    private long keptBytes;

    /// <summary>The chunk that begins at a row and a column of the data set.</summary>
    public Memory<byte> Get(string path, long row, int column)
    {
        var place = new Place(path, row, column);
        lock (kept)
        {
            if (kept.TryGetValue(place, out var known))
                return known;
        }
        var chunk = HdfFile.Guarded(() => Unpack(place));
        lock (kept)
        {
            if (kept.TryAdd(place, chunk))
            {
                order.Enqueue(place);
                keptBytes += chunk.Length;
            }
            while (order.Count > 1 && (keptBytes > MostBytes || order.Count > MostChunks))
            {
                kept.Remove(order.Dequeue(), out var oldest);
                keptBytes -= oldest.Length;
            }
        }
        return chunk;
    }

    public void Dispose()
    {
        while (idle.TryTake(out var opened))
            opened.File.Dispose();
    }

    private Memory<byte> Unpack(Place place)
    {
        var opened = idle.TryTake(out var spare) ? spare : new(new(file), []);
        try
        {
            if (!opened.Sets.TryGetValue(place.Path, out var set))
                opened.Sets[place.Path] = set = opened.File.Root.Dataset(place.Path);
            return opened.File.Chunk(set, place.Row, place.Column);
        }
        finally
        {
            idle.Add(opened);
        }
    }

    private readonly record struct Place(string Path, long Row, int Column);

    private sealed record Opened(HdfFile File, Dictionary<string, IH5Dataset> Sets);
}
