using SozMap.Signal;

namespace SozMap.Traces;

/// <summary>
/// Where Denoising leaves its transforms for Detection when both run in one process, which saves a quarter of the work.
/// It is only a cache: what is missing is computed again, to the same bits.
/// </summary>
public sealed class SpectrumCache(long capacityBytes)
{
    private readonly Dictionary<string, Dictionary<int, Spectrum>> segments = [];
    private long heldBytes;

    /// <summary>For a process that runs only one of the two services.</summary>
    public static SpectrumCache None { get; } = new(0);

    /// <summary>Takes over a channel's spectrum, and disposes of it if there is no room.</summary>
    public void Put(string segment, int channel, Spectrum spectrum)
    {
        lock (segments)
        {
            if (
                heldBytes + Bytes(spectrum) <= capacityBytes
                && (segments.GetValueOrDefault(segment) ?? (segments[segment] = [])).TryAdd(channel, spectrum)
            )
                heldBytes += Bytes(spectrum);
            else
                spectrum.Dispose();
        }
    }

    public bool Holds(string segment)
    {
        lock (segments)
            return segments.GetValueOrDefault(segment)?.Count > 0;
    }

    public Spectrum? Take(string segment, int channel)
    {
        lock (segments)
        {
            if (!segments.TryGetValue(segment, out var spectra) || !spectra.Remove(channel, out var spectrum))
                return null;
            heldBytes -= Bytes(spectrum);
            return spectrum;
        }
    }

    /// <summary>Drops what is left of a segment.</summary>
    public void Clear(string segment)
    {
        lock (segments)
        {
            if (!segments.Remove(segment, out var spectra))
                return;
            foreach (var spectrum in spectra.Values)
            {
                heldBytes -= Bytes(spectrum);
                spectrum.Dispose();
            }
        }
    }

    private static long Bytes(Spectrum spectrum) => (long)spectrum.Length * sizeof(float);
}
