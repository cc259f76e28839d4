using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging.Files;

/// <summary>An image file's bytes in order, unpacked if need be. It refuses a claim that the file cannot honour before any memory is taken.</summary>
internal sealed class ImageSource : IDisposable
{
    /// <summary>No deflate stream unpacks to more than this many times its size.</summary>
    private const int DeflateRatio = 1032;
    private readonly Stream stream;
    private readonly long mostBytes;
    private readonly string name;
    private long position;

    public ImageSource(Stream file, string name)
    {
        var packed = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b;
        file.Position = 0;
        stream = packed ? new GZipStream(file, CompressionMode.Decompress) : file;
        mostBytes = file.Length * (packed ? DeflateRatio : 1);
        this.name = name;
    }

    public bool BigEndian { get; set; }

    public InputException Problem(string cause) => new($"{name} {cause}");

    /// <summary>Fills as much as the file has, and says how much that was.</summary>
    public int ReadUpTo(Span<byte> bytes)
    {
        try
        {
            var count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            position += count;
            return count;
        }
        catch (InvalidDataException)
        {
            throw Problem("is damaged: it cannot be unpacked. Copy or export it again.");
        }
    }

    public void Read(Span<byte> bytes)
    {
        if (ReadUpTo(bytes) < bytes.Length)
            throw Truncated();
    }

    public void SkipTo(double offset)
    {
        if (!(offset >= position && offset <= 1 << 28))
            throw Problem("is damaged: its header does not say where the voxels start. Export it again.");
        for (var skipped = new byte[1 << 14]; position < (long)offset; )
            Read(skipped.AsSpan(0, (int)Math.Min(skipped.Length, (long)offset - position)));
    }

    /// <summary>A number in the file's byte order.</summary>
    public T Number<T>(ReadOnlySpan<byte> bytes, int offset)
        where T : unmanaged
    {
        Span<byte> copy = stackalloc byte[Unsafe.SizeOf<T>()];
        bytes.Slice(offset, copy.Length).CopyTo(copy);
        if (BigEndian)
            copy.Reverse();
        return MemoryMarshal.Read<T>(copy);
    }

    public Grid CheckedGrid(long nx, long ny, long nz, Affine toWorld) => CheckedGrid(name, nx, ny, nz, toWorld);

    public static Grid CheckedGrid(string name, long nx, long ny, long nz, Affine toWorld)
    {
        InputException Problem(string cause) => new($"{name} {cause}");
        if (Math.Min(nx, Math.Min(ny, nz)) < 2)
            throw Problem(
                $"has {nx} x {ny} x {nz} voxels, which is not a volume. Give the whole series, not one slice."
            );
        if ((double)nx * ny * nz > AnatomyLimits.Voxels || Math.Max(nx, Math.Max(ny, nz)) > short.MaxValue)
            throw Problem(
                $"claims {nx} x {ny} x {nz} voxels, and SozMap takes up to {AnatomyLimits.Voxels:N0}. If the header is right, crop the image to the head."
            );
        var size = new Point3(toWorld.I.Length, toWorld.J.Length, toWorld.K.Length);
        if (
            !(
                Math.Abs(toWorld.Determinant) > 0.3 * size.X * size.Y * size.Z
                && toWorld.Origin.Length <= AnatomyLimits.CoordinateMm
            )
        )
            throw Problem("is damaged: its header does not place the voxels in a scanner. Export it again.");
        if (
            Math.Min(size.X, Math.Min(size.Y, size.Z)) < 0.05
            || Math.Max(size.X * nx, Math.Max(size.Y * ny, size.Z * nz)) > AnatomyLimits.FieldOfViewMm
        )
        {
            throw Problem(
                $"has {nx} x {ny} x {nz} voxels of {size} mm. SozMap takes voxels from 0.05 mm, and up to {AnatomyLimits.FieldOfViewMm} mm along an axis. "
                    + "Correct the header's units, or crop the image to the head."
            );
        }
        return new((int)nx, (int)ny, (int)nz, toWorld);
    }

    /// <summary>Reads numbers of one type as floats.</summary>
    public float[] Numbers<T>(int count)
        where T : unmanaged, INumberBase<T>
    {
        const int Chunk = 1 << 16;
        var size = Unsafe.SizeOf<T>();
        if (position + ((long)count * size) > mostBytes)
            throw Truncated();
        var values = GC.AllocateUninitializedArray<float>(count);
        var buffer = new T[Chunk];
        for (var done = 0; done < count; done += Chunk)
        {
            var numbers = buffer.AsSpan(0, Math.Min(Chunk, count - done));
            Read(MemoryMarshal.AsBytes(numbers));
            if (BigEndian)
                Swap(MemoryMarshal.AsBytes(numbers), size);
            System.Numerics.Tensors.TensorPrimitives.ConvertTruncating<T, float>(numbers, values.AsSpan(done));
        }
        return values;
    }

    /// <summary>Reads on past any footer, because gzip's checksum is tested only at the end.</summary>
    public void Finish()
    {
        var rest = new byte[1 << 16];
        for (var chunks = 0; chunks < 1024 && stream is GZipStream && ReadUpTo(rest) > 0; )
            chunks++;
    }

    public void Dispose() => stream.Dispose();

    private static void Swap(Span<byte> bytes, int size)
    {
        if (size == 2)
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, short>(bytes),
                MemoryMarshal.Cast<byte, short>(bytes)
            );
        else if (size == 4)
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, int>(bytes),
                MemoryMarshal.Cast<byte, int>(bytes)
            );
        else if (size == 8)
            BinaryPrimitives.ReverseEndianness(
                MemoryMarshal.Cast<byte, long>(bytes),
                MemoryMarshal.Cast<byte, long>(bytes)
            );
    }

    private InputException Truncated() =>
        Problem("is truncated: it ends before the data that its header announces. Copy or export it again.");
}
