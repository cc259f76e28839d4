using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace SozMap.Imaging.Tests;

/// <summary>Small files laid out by hand from the formats' descriptions. Voxel n of 4 x 3 x 2 holds n.</summary>
internal sealed class Samples(int length, bool bigEndian)
{
    public static readonly double[] Sheared = [-1.5, 0, 0.2, 10, 0, 2, 0.5, -20, 0.1, 0, 3, 30];

    public byte[] Bytes { get; } = new byte[length];

    public static Samples Nifti1(bool bigEndian = false) =>
        new Samples(368 + 48, bigEndian)
            .Put(0, 348)
            .Put<short>(40, 3, 4, 3, 2, 1, 1, 1, 1)
            .Put<short>(70, 4, 16)
            .Put<float>(76, 1, 1.5f, 2, 3)
            .Put<float>(108, 368)
            .Put(148, "Doe^Jane"u8.ToArray())
            .Put<short>(254, 1)
            .Put(280, Array.ConvertAll(Sheared, value => (float)value))
            .Put(344, "n+1"u8.ToArray())
            .Put(368, Count(n => (short)n));

    public static Samples Nifti2(bool bigEndian = false) =>
        new Samples(544 + 192, bigEndian)
            .Put(0, 540)
            .Put(4, "n+2\0\r\n\u001a\n"u8.ToArray())
            .Put<short>(12, 64, 64)
            .Put<long>(16, 3, 4, 3, 2, 1, 1, 1, 1)
            .Put<double>(104, 1, 1.5, 2, 3)
            .Put<long>(168, 544)
            .Put(348, 1)
            .Put(400, Sheared)
            .Put(544, Count(n => (double)n));

    /// <summary>Left, inferior, anterior, as FreeSurfer stores its own.</summary>
    public static Samples Mgh() =>
        new Samples(284 + 96, true)
            .Put(0, 1, 4, 3, 2, 1, 3)
            .Put<short>(28, 1)
            .Put<float>(30, 1, 2, 3, -1, 0, 0, 0, 0, -1, 0, 1, 0, 5, 6, 7)
            .Put(284, Count(n => (float)n));

    /// <summary>One triangle, of a conformed volume whose centre is at (5, 6, 7).</summary>
    public static byte[] Pial() =>
        [
            255,
            255,
            254,
            .. "created by a test\n\n"u8,
            .. new Samples(68, true)
                .Put(0, 3, 1)
                .Put<float>(8, 1, 2, 3, 10, 0, 0, 0, 10, 0)
                .Put(44, 0, 1, 2, 2, 0, 20)
                .Bytes,
            .. Encoding.ASCII.GetBytes(
                "valid = 1  # volume info valid\nfilename = x.mgz\nvolume = 256 256 256\nvoxelsize = 1.0 1.0 1.0\n"
                    + "xras   = -1 0 0\nyras   = 0 0 -1\nzras   = 0 1 0\ncras   = 5.0e+00 6 7\n"
            ),
        ];

    public static byte[] Gzip(byte[] bytes)
    {
        using var file = new MemoryStream();
        using (var packed = new GZipStream(file, CompressionLevel.Optimal))
            packed.Write(bytes);
        return file.ToArray();
    }

    public Samples Put<T>(int offset, params T[] values)
        where T : unmanaged
    {
        var size = Marshal.SizeOf<T>();
        MemoryMarshal.AsBytes(values.AsSpan()).CopyTo(Bytes.AsSpan(offset));
        for (var i = 0; bigEndian && i < values.Length; i++)
            Bytes.AsSpan(offset + (i * size), size).Reverse();
        return this;
    }

    private static T[] Count<T>(Func<int, T> convert) => [.. Enumerable.Range(0, 24).Select(convert)];
}
