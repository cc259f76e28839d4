using System.Security.Cryptography;
using System.Text;

namespace SozMap.Compatibility.Tests;

/// <summary>A result table, summed up by hashes so that nothing of an outside recording is committed.</summary>
internal sealed class ResultTable(string path)
{
    private static readonly string[] Detectors = ["staba", "hilbert", "envelope", "wavelet", "ecog-spikes"];

    /// <summary>The rows that follow a paper. Our own detectors, indices and score may improve.</summary>
    private static readonly Dictionary<string, Selection> Published = new()
    {
        ["events.tsv"] = new("detector", Detectors),
        ["peri_ictal_events.tsv"] = new("detector", Detectors),
        ["rates.tsv"] = new("detector", Detectors),
        ["ictal.tsv"] = new("method", ["energy", "bartolomei"]),
        ["noise.tsv"] = new("period", ["interictal"]),
        ["kurtosis.tsv"] = new("recording", ["1"]),
        ["pulses.tsv"] = new("recording", ["1"]),
    };

    private readonly string[] lines = File.ReadAllLines(path);

    public string Name => Path.GetFileName(path);

    public string[] Columns => lines[0].Split('\t');

    public string Digest => $"rows={lines.Length - 1} sha256={Hash(File.ReadAllBytes(path))}";

    /// <summary>Gives a line for each published method, from the given columns of its rows.</summary>
    public IEnumerable<string> PublishedDigests(IEnumerable<string> columns)
    {
        if (!Published.TryGetValue(Name, out var selection))
            return [];
        var key = Array.IndexOf(Columns, selection.Column);

        // Groups are numbered across all detectors, ours included.
        var kept = columns.Where(name => name != "group").Select(name => Array.IndexOf(Columns, name)).ToArray();
        var methods = lines
            .Skip(1)
            .Select(line => line.Split('\t'))
            .ToLookup(cells => cells[key], cells => string.Join('\t', kept.Select(index => cells[index])));
        return from method in selection.Values
            where methods.Contains(method)
            let hash = Hash(Encoding.UTF8.GetBytes(Pins.Text(methods[method])))
            select $"{Name} published {selection.Column}={method} rows={methods[method].Count()} sha256={hash}";
    }

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];

    private sealed record Selection(string Column, string[] Values);
}
