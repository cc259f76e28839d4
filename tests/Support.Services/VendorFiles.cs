using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using PureHDF;
using SozMap.Formats;
using SozMap.Formats.Matlab;

namespace SozMap.Testing;

/// <summary>
/// Files in the layouts that SozMap reads but does not write, put together from the layouts' descriptions. Contacts A1, A2
/// and so on hold <see cref="Planted.Pattern"/>, in steps of 1 uV unless the format fixes the step.
/// </summary>
public static class VendorFiles
{
    public const int RateHz = 256;

    public static IReadOnlyList<string> Names { get; } =
    [
        "a.edf",
        "a.bdf",
        "a.vhdr",
        "a.set",
        "a.npx",
        "a.trc",
        "1100.eeg",
        "1200.eeg",
        "a.fif",
        "inline.set",
        "packed.set",
        "hdf.set",
    ];

    /// <summary>The layout follows from one of <see cref="Names"/>.</summary>
    public static string Write(string path, int channels = 3, int seconds = 4)
    {
        var frames = seconds * RateHz;
        switch (Path.GetFileName(path))
        {
            case "a.trc":
                Trc(path, channels, frames);
                break;
            case "1100.eeg" or "1200.eeg":
                NihonKohden(path, channels, frames, path.EndsWith("1200.eeg", StringComparison.Ordinal));
                break;
            case "a.fif":
                Fif(path, channels, seconds);
                break;
            case "inline.set" or "packed.set":
                InlineSet(path, channels, frames, path.EndsWith("packed.set", StringComparison.Ordinal));
                break;
            case "hdf.set":
                HdfSet(path, channels, frames);
                break;
            default:
                RecordingWriter.Write(
                    path,
                    Planted.Of(channels, RateHz, seconds).With(info => info with { Annotations = [new(1, 0, "note")] })
                );
                break;
        }
        return path;
    }

    /// <summary>Cut ten seconds after its first two, with a note that names the patient and a trigger.</summary>
    public static void Trc(string path, int channels, int frames)
    {
        const int order = 640,
            labels = 2048;
        var notes = labels + (128 * (channels + 1));
        var cuts = notes + 88;
        var triggers = notes + 112;
        var data = notes + 124;
        var head = new byte[data];
        Put(head, 0, "* MICROMED  Brain-Quick file *");
        Put(head, 64, "Surname");
        Put(head, 128, [3, 4, 119, 22, 30, 15]);
        Put(head, 138, data);
        Put(head, 142, channels + (2 * channels << 16));
        Put(head, 146, RateHz + (2 << 16));
        head[175] = 4;
        foreach (
            var (zone, offset, length) in new[]
            {
                (0, order, 2 * channels),
                (1, labels, notes - labels),
                (2, notes, 88),
                (4, cuts, 24),
                (14, triggers, 12),
            }
        )
            Put(head, 184 + (16 * zone), offset, length);
        for (var channel = 0; channel < channels; channel++)
        {
            var at = labels + (128 * (channel + 1));
            Put(head, order + (2 * channel), channel + 1);
            Put(head, at + 2, $"A{channel + 1}");
            Put(head, at + 8, "G2");
            Put(head, at + 14, 0, 65535, 32768, -32768, 32768);
            head[at + 44] = 1;
        }
        Put(head, notes, 3 * RateHz);
        Put(head, notes + 4, "Surname wakes");
        Put(head, cuts, 5000, 0, 5000 + (12 * RateHz), 2 * RateHz);
        Put(head, triggers, RateHz, 7 + (-1 << 16), -1);
        File.WriteAllBytes(path, [.. head, .. Unsigned(channels, channels, 0, frames)]);
    }

    /// <summary>The old layout has two blocks with a pause of ten seconds after the first two.</summary>
    public static void NihonKohden(string path, int channels, int frames, bool extended)
    {
        var head = new byte[6142];
        Put(head, 0, extended ? "EEG-1200A V01.00" : "EEG-1100C V01.00");
        head[145] = 1;
        Put(head, 146, 1024);
        var first = Block(0x00, 0, extended ? 0 : 2 * RateHz);
        byte[] rest;
        if (extended)
        {
            Put(head, 1006, 2000);
            Put(head, 2018, 2100);
            Put(head, 2120, head.Length + first.Length);
            rest = NihonKohdenStretch("20190403223000", channels, 0, frames);
        }
        else
        {
            rest = Block(0x12, 2 * RateHz, frames - (2 * RateHz));
        }
        head[1024 + 17] = (byte)(extended ? 1 : 2);
        Put(head, 1024 + 18, head.Length);
        Put(head, 1024 + 38, head.Length + first.Length);
        File.WriteAllBytes(path, [.. head, .. first, .. rest]);
        File.WriteAllLines(
            Path.ChangeExtension(path, ".21E"),
            [
                "[ELECTRODE]",
                .. Enumerable
                    .Range(0, channels)
                    .Select(channel => $"{(extended ? 300 : 100) + channel:0000}=A{channel + 1}"),
            ]
        );
        var patient = new byte[1700];
        var log = new byte[1100];
        Put(patient, 1582, "Surname");
        log[145] = 1;
        Put(log, 146, 1024);
        log[1024 + 18] = 1;
        Put(log, 1044, "Surname wakes");
        Put(log, 1064, "000003");
        File.WriteAllBytes(Path.ChangeExtension(path, ".pnt"), patient);
        File.WriteAllBytes(Path.ChangeExtension(path, ".LOG"), log);

        byte[] Block(byte second, int from, int count)
        {
            var block = new byte[39 + (10 * channels)];
            Put(block, 0, "\u0001TIME");
            Put(block, 20, [0x19, 0x04, 0x03, 0x22, 0x30, second]);
            Put(block, 26, 0xC000 + RateHz);
            Put(block, 28, count * 10 / RateHz);
            block[38] = (byte)channels;
            for (var channel = 0; channel < channels; channel++)
                block[39 + (10 * channel)] = (byte)(100 + channel);
            return [.. block, .. Unsigned(channels, channels + 1, from, count)];
        }
    }

    /// <summary>A block of the EEG-1200A layout, as it follows a pause.</summary>
    public static byte[] NihonKohdenStretch(string clock, int channels, int from, int frames)
    {
        var table = new byte[72 + (10 * channels)];
        Put(table, 0, "\u0001TIME");
        Put(table, 18, $"\u0002\u0002{clock}");
        Put(table, 68, channels);
        for (var channel = 0; channel < channels; channel++)
            Put(table, 72 + (10 * channel), 300 + channel);
        return [.. table, .. Unsigned(channels, channels + 1, from, frames)];
    }

    /// <summary>Buffers of a second that begin 100 s into the acquisition, with ten skipped after the second.</summary>
    public static void Fif(
        string path,
        int channels,
        int seconds,
        string next = null,
        int fromSecond = 0,
        Func<int, string> longName = null
    )
    {
        using var file = File.Create(path);
        Tag(100, 31, new byte[20]);
        Ints(104, 100);
        Ints(104, 101);
        Ints(201, BitConverter.SingleToInt32Bits(RateHz));
        for (var channel = 0; channel < channels; channel++)
        {
            var record = Big([
                0,
                0,
                802,
                BitConverter.SingleToInt32Bits(0.5f),
                BitConverter.SingleToInt32Bits(2e-6f),
                .. new int[13],
                107,
                .. new int[5],
            ]);
            Put(record, 80, $"A{channel + 1}");
            Tag(203, 30, record);
            if (longName?.Invoke(channel + 1) is { } name)
                Block(113, () => Tag(258, 10, Encoding.UTF8.GetBytes(name)));
        }
        Block(359, () => Tag(3507, 10, "A2"u8.ToArray()));
        Ints(105, 101);
        Block(3810, () =>
        {
            Ints(3568, BitConverter.SingleToInt32Bits(113));
            Ints(3569, BitConverter.SingleToInt32Bits(113.5f));
            Tag(206, 10, "a{COLON}b"u8.ToArray());
        });
        if (fromSecond > 0)
            Block(118, () => Ints(115, 1));
        Block(102, () =>
        {
            Ints(208, 100 * RateHz);
            for (var second = fromSecond; second < fromSecond + seconds; second++)
            {
                if (second == 2)
                    Ints(301, 10);
                Tag(
                    300,
                    4,
                    Big(Array.ConvertAll(Floats(channels, second * RateHz, RateHz), BitConverter.SingleToInt32Bits))
                );
            }
        });
        if (next is not null)
        {
            Ints(104, 118);
            Ints(115, 2);
            Tag(118, 10, Encoding.UTF8.GetBytes(next));
            Ints(105, 118);
        }
        Ints(105, 100);

        void Tag(int kind, int type, byte[] payload) =>
            file.Write([.. Big([kind, type, payload.Length, 0]), .. payload]);
        void Ints(int kind, int value) => Tag(kind, 3, Big([value]));

        void Block(int kind, Action fill)
        {
            Ints(104, kind);
            fill();
            Ints(105, kind);
        }
    }

    /// <summary>Fields as top-level variables, and the samples among them.</summary>
    private static void InlineSet(string path, int channels, int frames, bool packed)
    {
        using var plain = new MemoryStream();
        MatWriter.Write(
            plain,
            ("nbchan", channels),
            ("srate", RateHz),
            (
                "chanlocs",
                new MatStructs(
                    ["labels"],
                    [.. Enumerable.Range(1, channels).Select(number => new object[] { $"A{number}" })]
                )
            )
        );
        var values = System.Runtime.InteropServices.MemoryMarshal.AsBytes<float>(Floats(channels, 0, frames));
        var tags = new byte[64];
        Put(
            tags,
            0,
            14,
            56 + values.Length,
            6,
            8,
            7,
            0,
            5,
            8,
            channels,
            frames,
            1,
            4,
            BitConverter.ToInt32("data"u8),
            0,
            7,
            values.Length
        );
        using var file = File.Create(path);
        plain.WriteTo(file);
        if (!packed)
        {
            file.Write([.. tags, .. values]);
            return;
        }
        using var deflated = new MemoryStream();
        using (var zlib = new ZLibStream(deflated, CompressionLevel.Fastest, leaveOpen: true))
            zlib.Write([.. tags, .. values]);
        file.Write([15, 0, 0, 0, .. BitConverter.GetBytes((int)deflated.Length), .. deflated.ToArray()]);
    }

    private static void HdfSet(string path, int channels, int frames)
    {
        new H5File
        {
            ["nbchan"] = new double[] { channels },
            ["srate"] = new double[] { RateHz },
            ["data"] = new H5Dataset(Floats(channels, 0, frames), fileDims: [(ulong)frames, (ulong)channels]),
        }.Write(path, new H5WriteOptions(UserBlockSize: 512));
        using var file = File.OpenWrite(path);
        file.Write([.. Encoding.ASCII.GetBytes("MATLAB 7.3 MAT-file".PadRight(124)), 0, 2, (byte)'I', (byte)'M']);
    }

    private static float[] Floats(int channels, int from, int frames)
    {
        var values = new float[channels * frames];
        for (var index = 0; index < values.Length; index++)
            values[index] = (float)Planted.Pattern(index % channels, from + (index / channels));
        return values;
    }

    private static byte[] Unsigned(int channels, int width, int from, int frames)
    {
        var bytes = new byte[2 * width * frames];
        for (var index = 0; index < width * frames; index++)
            BinaryPrimitives.WriteUInt16LittleEndian(
                bytes.AsSpan(2 * index),
                (ushort)(index % width < channels ? 32768 + Planted.Pattern(index % width, from + (index / width)) : 0)
            );
        return bytes;
    }

    private static byte[] Big(int[] values)
    {
        BinaryPrimitives.ReverseEndianness(values, values);
        return System.Runtime.InteropServices.MemoryMarshal.AsBytes<int>(values).ToArray();
    }

    private static void Put(byte[] bytes, int offset, string text) =>
        Encoding.Latin1.GetBytes(text).CopyTo(bytes, offset);

    private static void Put(byte[] bytes, int offset, ReadOnlySpan<byte> values) => values.CopyTo(bytes.AsSpan(offset));

    private static void Put(byte[] bytes, int offset, int first, params int[] rest) =>
        System.Runtime.InteropServices.MemoryMarshal.AsBytes<int>([first, .. rest]).CopyTo(bytes.AsSpan(offset));
}
