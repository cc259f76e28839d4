using SozMap.Signal;

namespace SozMap.Traces;

/// <summary>
/// Where Denoising leaves its transforms for Detection when both run in one process, which saves a quarter of the work.
/// It is only a cache: what is missing is computed again, to the same bits.
/// </summary>
public sealed class SpectrumShelf(long capacityBytes)
{
    private readonly Dictionary<string, Spectrum> spectra = [];
    private long heldBytes;

    /// <summary>For a process that runs only one of the two services.</summary>
    public static SpectrumShelf None { get; } = new(0);

    /// <summary>Takes over a channel's spectrum, and disposes of it if there is no room.</summary>
    public void Put(string segment, int channel, Spectrum spectrum)
    {
        lock (spectra)
        {
            if (heldBytes + Bytes(spectrum) <= capacityBytes && spectra.TryAdd($"{segment}{channel}", spectrum))
                heldBytes += Bytes(spectrum);
            else
                spectrum.Dispose();
        }
    }

    public bool Holds(string segment)
    {
        lock (spectra)
            return spectra.Keys.Any(key => key.StartsWith(segment, StringComparison.Ordinal));
    }

    public Spectrum? Take(string segment, int channel)
    {
        lock (spectra)
        {
            if (spectra.Remove($"{segment}{channel}", out var spectrum))
                heldBytes -= Bytes(spectrum);
            return spectrum;
        }
    }

    /// <summary>Drops what is left of a segment.</summary>
    public void Clear(string segment)
    {
        lock (spectra)
        {
            foreach (var (key, spectrum) in spectra.Where(pair => pair.Key.StartsWith(segment, StringComparison.Ordinal)).ToList())
            {
                spectra.Remove(key);
                heldBytes -= Bytes(spectrum);
                spectrum.Dispose();
            }
        }
    }

    private static long Bytes(Spectrum spectrum) => (long)spectrum.Length * sizeof(float);
}
