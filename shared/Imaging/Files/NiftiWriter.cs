using System.IO.Compression;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace SozMap.Imaging.Files;

/// <summary>Writes gzipped NIfTI-1 without any text, so nothing that names a patient survives.</summary>
public static class NiftiWriter
{
    private const int Chunk = 1 << 16;

    /// <summary>Whole numbers that fit are stored in 16 bits, and all else as floats: no value changes.</summary>
    public static byte[] Pack(Volume volume)
    {
        var whole = FitsShort(volume.Values);
        using var file = new MemoryStream();
        using (var packed = new GZipStream(file, CompressionLevel.Fastest))
        {
            packed.Write(Header(volume.Grid, whole));
            if (whole)
                Write<short>(packed, volume.Values);
            else
                Write<float>(packed, volume.Values);
        }
        return file.ToArray();
    }

    private static bool FitsShort(float[] values)
    {
        var rounded = new float[Chunk];
        for (var done = 0; done < values.Length; done += Chunk)
        {
            var part = values.AsSpan(done, Math.Min(Chunk, values.Length - done));
            TensorPrimitives.Round<float>(part, rounded);
            if (
                Math.Abs(TensorPrimitives.MaxMagnitude(part)) > short.MaxValue
                || TensorPrimitives.Distance(part, rounded.AsSpan(0, part.Length)) != 0
            )
                return false;
        }
        return true;
    }

    private static void Write<T>(Stream stream, float[] values)
        where T : unmanaged, INumberBase<T>
    {
        var buffer = new T[Chunk];
        for (var done = 0; done < values.Length; done += Chunk)
        {
            var count = Math.Min(Chunk, values.Length - done);
            TensorPrimitives.ConvertTruncating<float, T>(values.AsSpan(done, count), buffer);
            stream.Write(MemoryMarshal.AsBytes(buffer.AsSpan(0, count)));
        }
    }

    /// <summary>
    /// ITK, and so Slicer and elastix, can refuse a file without a qform. It is left out only for a shear, which it
    /// cannot hold.
    /// </summary>
    private static byte[] Header(Grid grid, bool whole)
    {
        const byte Millimetres = 2;
        const short ScannerFrame = 1;
        var header = new byte[352];
        void Put<T>(int offset, params T[] values)
            where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan()).CopyTo(header.AsSpan(offset));
        Put(0, 348);
        Put<short>(40, 3, (short)grid.Nx, (short)grid.Ny, (short)grid.Nz, 1, 1, 1, 1);
        Put<short>(70, whole ? [4, 16] : [16, 32]);
        Put<float>(
            76,
            1,
            (float)grid.VoxelMm.X,
            (float)grid.VoxelMm.Y,
            (float)grid.VoxelMm.Z,
            1,
            1,
            1,
            1,
            header.Length,
            1,
            0
        );
        Put(123, Millimetres);
        Put(254, ScannerFrame);
        Put(280, Array.ConvertAll(grid.ToWorld.ToRows(), value => (float)value));
        var i = grid.ToWorld.I.Unit();
        var j = grid.ToWorld.J.Unit();
        var k = grid.ToWorld.K.Unit();
        if (Math.Abs(i.Dot(j)) + Math.Abs(j.Dot(k)) + Math.Abs(k.Dot(i)) < 1e-4)
        {
            var third = i.Cross(j);
            var origin = grid.ToWorld.Origin;
            var turn = Quaternion.Normalize(
                Quaternion.CreateFromRotationMatrix(
                    new(
                        (float)i.X,
                        (float)i.Y,
                        (float)i.Z,
                        0,
                        (float)j.X,
                        (float)j.Y,
                        (float)j.Z,
                        0,
                        (float)third.X,
                        (float)third.Y,
                        (float)third.Z,
                        0,
                        0,
                        0,
                        0,
                        1
                    )
                )
            );
            turn = turn.W < 0 ? -turn : turn;
            Put<float>(76, Math.Sign(third.Dot(k)));
            Put(252, ScannerFrame);
            Put(256, turn.X, turn.Y, turn.Z, (float)origin.X, (float)origin.Y, (float)origin.Z);
        }
        Put(344, "n+1"u8.ToArray());
        return header;
    }
}
