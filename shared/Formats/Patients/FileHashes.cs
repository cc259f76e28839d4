using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using SozMap.Contracts.Analyses;
using SozMap.Signal;

namespace SozMap.Formats;

/// <summary>SHA-256 of files. A long file is hashed in parts, so that every core can help.</summary>
internal static class FileHashes
{
    private const long PartBytes = 128 << 20;

    /// <param name="paths">The files.</param>
    /// <param name="workers">Do the hashing.</param>
    /// <param name="progress">Is told the share that is done.</param>
    /// <param name="cancellation">Stops it.</param>
    public static async Task<List<FileHash>> OfAsync(
        IReadOnlyList<string> paths,
        Workers workers,
        Action<double>? progress,
        CancellationToken cancellation
    )
    {
        var parts = new List<Part>();
        foreach (var path in paths)
        {
            using var file = Open(path);
            for (
                long offset = 0, length = RandomAccess.GetLength(file);
                offset == 0 || offset < length;
                offset += PartBytes
            )
                parts.Add(new(path, offset, Math.Min(length, offset + PartBytes)));
        }
        var total = (double)parts.Sum(part => part.End - part.Offset);
        var done = 0L;
        await workers.ForAsync(
            parts.Count,
            index =>
            {
                parts[index].Hash();
                progress?.Invoke(
                    Interlocked.Add(ref done, parts[index].End - parts[index].Offset) / Math.Max(1, total)
                );
            },
            cancellation
        );
        var byPath = parts.ToLookup(part => part.Path);
        return [.. paths.Select(path => Join([.. byPath[path].DistinctBy(part => part.Offset)]))];
    }

    private static FileHash Join(List<Part> parts) =>
        parts is [var only]
            ? new(only.End, only.Sha256, null)
            : new(
                parts[^1].End,
                Convert.ToHexStringLower(
                    SHA256.HashData(Encoding.ASCII.GetBytes(string.Concat(parts.Select(part => $"{part.Sha256}  -\n"))))
                ),
                PartBytes
            );

    private static Microsoft.Win32.SafeHandles.SafeFileHandle Open(string path) =>
        File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

    private sealed record Part(string Path, long Offset, long End)
    {
        public string Sha256 { get; private set; } = "";

        public void Hash()
        {
            using var file = Open(Path);
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            var buffer = ArrayPool<byte>.Shared.Rent(1 << 18);
            for (
                var at = Offset;
                at < End
                    && RandomAccess.Read(file, buffer.AsSpan(0, (int)Math.Min(buffer.Length, End - at)), at)
                        is > 0
                            and var read;
                at += read
            )
                hash.AppendData(buffer, 0, read);
            ArrayPool<byte>.Shared.Return(buffer);
            Sha256 = Convert.ToHexStringLower(hash.GetHashAndReset());
        }
    }
}
