using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace SozMap.Testing;

/// <summary>A <see cref="PausedSignal"/> as a MEF 3.0 session, with a checksum and a range coder of its own.</summary>
public static class MefFiles
{
    public const string FirstPassword = "signal";
    public const string SecondPassword = "sübject";
    private const int UtcOffsetSeconds = -5 * 3600;
    private const long HiddenMicroseconds = 1_500_000_000_000_000;

    /// <summary>
    /// Each channel has a second segment from one second after the pause on, in which a count is half as large.
    /// </summary>
    public static string Write(string folder, PausedSignal signal, bool encrypted = false, int? blockSamples = null)
    {
        var secondSegment = signal.PauseFrame + signal.RateHz;
        for (var channel = 0; channel < signal.Channels; channel++)
        {
            var blocks = signal.Pieces(blockSamples ?? signal.RateHz).ToLookup(block => block.First < secondSegment);
            WriteSegment(folder, signal, channel, 0, blocks[true], encrypted);
            WriteSegment(folder, signal, channel, 1, blocks[false], encrypted);
        }
        var record = new byte[24 + 32];
        Put(record, 4, "Note"u8);
        record[11] = (byte)(encrypted ? 2 : 0);
        Put(record, 12, 32);
        Put(record, 16, Stored(PausedSignal.NoteSeconds));
        Put(record, 24, Encoding.UTF8.GetBytes(PausedSignal.Note));
        if (encrypted)
            Encrypt(record.AsSpan(24), SecondPassword);
        File.WriteAllBytes(Path.Combine(folder, "a.rdat"), [.. new byte[1024], .. Sealed(record)]);
        return folder;
    }

    public static byte[] Block(IReadOnlyList<int> samples, float scale = 1, float slope = 0, float intercept = 0)
    {
        List<byte> symbols = [.. BitConverter.GetBytes(samples[0])];
        for (var index = 1; index < samples.Count; index++)
        {
            var difference = (long)samples[index] - samples[index - 1];
            if (Math.Abs(difference) < 128)
                symbols.Add((byte)difference);
            else
                symbols.AddRange([128, .. BitConverter.GetBytes(samples[index])]);
        }
        var tally = new int[256];
        symbols.ForEach(symbol => tally[symbol]++);
        var most = Math.Max(255, tally.Max());
        var counts = Array.ConvertAll(tally, count => (byte)Math.Ceiling(255.0 * count / most));
        byte[] block = [.. new byte[48], .. counts, .. RangeCode(symbols, counts)];
        Put(block, 16, MemoryMarshal.AsBytes<float>([slope, intercept, scale]));
        Put(block, 28, MemoryMarshal.AsBytes<int>([symbols.Count, samples.Count, block.Length]));
        return Sealed(block);
    }

    private static long Stored(double seconds)
    {
        var utc = PausedSignal.Start.AddSeconds(-UtcOffsetSeconds) - DateTime.UnixEpoch;
        return HiddenMicroseconds - (long)utc.TotalMicroseconds - (long)Math.Round(seconds * 1e6);
    }

    private static void WriteSegment(
        string session,
        PausedSignal signal,
        int channel,
        int segment,
        IEnumerable<(int First, int Count)> blocks,
        bool encrypted
    )
    {
        var name = $"A{channel + 1}-00000{segment}";
        var folder = Directory.CreateDirectory(Path.Combine(session, $"A{channel + 1}.timd", $"{name}.segd"));
        var stem = Path.Combine(folder.FullName, name);
        File.WriteAllBytes($"{stem}.tmet", Metadata($"A{channel + 1}", signal.RateHz, 1.0 / (1 + segment), encrypted));
        using var index = File.Create($"{stem}.tidx");
        using var data = File.Create($"{stem}.tdat");
        index.Write(new byte[1024]);
        data.Write(new byte[1024]);
        foreach (var (first, count) in blocks)
        {
            var block = Block([
                .. Enumerable.Range(first, count).Select(at => (1 + segment) * signal.Value(channel, at)),
            ]);
            var entry = new byte[56];
            Put(entry, 0, MemoryMarshal.AsBytes<long>([data.Position, Stored(signal.SecondsAt(first)), first]));
            Put(entry, 24, MemoryMarshal.AsBytes<int>([count, block.Length]));
            entry[44] = (byte)(data.Position == 1024 || first == signal.PauseFrame ? 1 : 0);
            index.Write(entry);
            data.Write(block);
        }
    }

    private static byte[] Metadata(string channel, double rateHz, double microvoltsPerCount, bool encrypted)
    {
        var bytes = new byte[16_384];
        Put(bytes, 8, "tmet\0\u0003"u8);
        Put(bytes, 52, Encoding.UTF8.GetBytes(channel));
        Put(bytes, 8720, rateHz);
        Put(bytes, 8760, microvoltsPerCount);
        Put(bytes, 8768, "microvolts"u8);
        Put(bytes, 13_312, HiddenMicroseconds);
        Put(bytes, 13_336, UtcOffsetSeconds);
        Put(bytes, 13_468, Encoding.UTF8.GetBytes(PausedSignal.Surname));
        Put(bytes, 1024, encrypted ? [1, 2] : [0xFF, 0xFE]);
        if (!encrypted)
            return bytes;
        Put(bytes, 868, SHA256.HashData(Key(FirstPassword)).AsSpan(0, 16));
        Put(bytes, 884, [.. Key(FirstPassword).Zip(SHA256.HashData(Key(SecondPassword)), (a, b) => (byte)(a ^ b))]);
        Encrypt(bytes.AsSpan(2560..13_312), FirstPassword);
        Encrypt(bytes.AsSpan(13_312), SecondPassword);
        return bytes;
    }

    private static byte[] Key(string password) =>
        [.. password.PadRight(16, '\0').Select(character => Encoding.UTF8.GetBytes([character])[^1])];

    private static void Encrypt(Span<byte> bytes, string password)
    {
        using var aes = Aes.Create();
        aes.Key = Key(password);
        aes.EncryptEcb(bytes, PaddingMode.None).CopyTo(bytes);
    }

    /// <summary>The code is one long number, to which each symbol adds the start of its share of the range.</summary>
    private static List<byte> RangeCode(List<byte> symbols, byte[] counts)
    {
        var below = new long[257];
        for (var symbol = 0; symbol < 256; symbol++)
            below[symbol + 1] = below[symbol] + counts[symbol];
        List<byte> code = [0];
        long range = 128;
        foreach (var symbol in symbols)
        {
            for (; range <= 1 << 23; range <<= 8)
                code.Add(0);
            var step = range / below[256];
            var carry = 2 * step * below[symbol];
            for (var at = code.Count - 1; carry > 0; at--, carry >>= 8)
            {
                carry += code[at];
                code[at] = (byte)carry;
            }
            range = symbol == 255 ? range - (step * below[symbol]) : step * counts[symbol];
        }
        return code;
    }

    private static byte[] Sealed(byte[] bytes)
    {
        var crc = uint.MaxValue;
        foreach (var value in bytes.AsSpan(4))
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * 0xEB31D82E);
        }
        Put(bytes, 0, crc);
        return bytes;
    }

    private static void Put(byte[] bytes, int offset, ReadOnlySpan<byte> values) => values.CopyTo(bytes.AsSpan(offset));

    private static void Put<T>(byte[] bytes, int offset, T value)
        where T : struct, System.Numerics.INumber<T> => MemoryMarshal.Write(bytes.AsSpan(offset), value);
}
