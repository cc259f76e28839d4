using Microsoft.Win32.SafeHandles;

namespace SozMap.Formats.Reading;

/// <summary>Bytes at 64-bit offsets, for any number of threads. A recorder may go on writing the file.</summary>
internal sealed class BinaryFile : IDisposable
{
    private readonly SafeFileHandle handle;

    public BinaryFile(string path, FileOptions options = FileOptions.None)
        : this(File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, options))
    { }

    public BinaryFile(SafeFileHandle handle) => (this.handle, Length) = (handle, RandomAccess.GetLength(handle));

    /// <summary>As it was when opened.</summary>
    public long Length { get; }

    /// <summary>Pipes and devices have no length, and opening one could wait for ever.</summary>
    public static bool HoldsBytes(string path) =>
        File.Exists(path)
        && (File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) as FileInfo ?? new FileInfo(path))
            is { Exists: true, Length: > 0 };

    /// <summary>A part that a header points to, which a damaged file may not hold.</summary>
    public byte[] Bytes(long offset, long count)
    {
        if (offset < 0 || count < 0 || count > Length - offset || count > Array.MaxLength)
            throw new InvalidDataException("it ends before its header does, or the header points outside it");
        var bytes = new byte[count];
        Read(offset, bytes);
        return bytes;
    }

    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var count = RandomAccess.Read(handle, bytes, offset);
            if (count == 0)
                throw new IOException(
                    "A recording became shorter while it was being read. Run again once the file is whole."
                );
            bytes = bytes[count..];
            offset += count;
        }
    }

    public void Dispose() => handle.Dispose();
}
