using System.Runtime.InteropServices;
using System.Text;
using PureHDF;
using PureHDF.Filters;

namespace SozMap.Testing;

/// <summary>
/// A <see cref="PausedSignal"/> in the layouts of archives and research recorders, from their descriptions.
/// </summary>
public static class ResearchFiles
{
    public static IReadOnlyList<string> Names { get; } =
    ["a.lay", "a.ns3", "frames.ns3", "neuralynx", "a.mefd", "a.nwb", "packed.nwb"];

    /// <summary>The layout follows from one of <see cref="Names"/>.</summary>
    public static string Write(string path, PausedSignal signal = null)
    {
        signal ??= new();
        Action write = Path.GetFileName(path) switch
        {
            "a.lay" => () => Persyst(path, signal),
            "a.ns3" => () => Blackrock(path, signal, packetFrames: int.MaxValue),
            "frames.ns3" => () => Blackrock(path, signal, packetFrames: 1),
            "neuralynx" => () => Neuralynx(path, signal),
            "a.nwb" => () => Nwb(signal, packed: false).Write(path, new(PreferCompactDatasetLayout: false)),
            "packed.nwb" => () => Nwb(signal, packed: true).Write(path, new(PreferCompactDatasetLayout: false)),
            _ => () => MefFiles.Write(path, signal),
        };
        write();
        return path;
    }

    private static void Text(this BinaryWriter file, string text, int width) =>
        file.Write(Encoding.Latin1.GetBytes(text.PadRight(width, '\0')));

    /// <summary>One channel's file, inverted as Neuralynx records by default.</summary>
    public static void Ncs(string path, PausedSignal signal, int channel, IEnumerable<(int First, int Count)> records)
    {
        using var file = new BinaryWriter(File.Create(path));
        file.Text(
            "######## Neuralynx Data File Header\r\n-TimeCreated 2019/04/03 23:59:55\r\n-InputInverted True\r\n"
                + $"-SamplingFrequency {signal.RateHz}\r\n-ADBitVolts 0.000001\r\n-AcqEntName A{channel + 1}\r\n",
            16_384
        );
        var samples = new short[512];
        foreach (var (first, count) in records)
        {
            file.Write(5_000_000 + (long)Math.Round(1e6 * signal.SecondsAt(first)));
            file.Write(MemoryMarshal.AsBytes<int>([channel, signal.RateHz, count]));
            for (var index = 0; index < count; index++)
                samples[index] = (short)-signal.Value(channel, first + index);
            file.Write(MemoryMarshal.AsBytes<short>(samples));
        }
    }

    /// <summary>The map lists the channels backwards, and the clock passes midnight in the pause.</summary>
    private static void Persyst(string path, PausedSignal signal)
    {
        File.WriteAllLines(
            path,
            [
                "[FileInfo]",
                @"File=D:\Archive\a.dat",
                "FileType=Interleaved",
                $"SamplingRate={signal.RateHz}",
                "HeaderLength=4",
                "Calibration=1",
                $"WaveformCount={signal.Channels}",
                "DataType=0",
                "[Patient]",
                $"Last={PausedSignal.Surname}",
                "TestDate=04/03/2019",
                "TestTime=23:59:55",
                "[ChannelMap]",
                .. Enumerable.Range(1, signal.Channels).Reverse().Select(number => $"A{number}-Ref={number}"),
                "[Comments]",
                $"3.000,0.000,0,65543,{PausedSignal.Note}",
                "[SampleTimes]",
                "0=86395.000",
                $"{signal.RateHz}=86396.001",
                $"{signal.PauseFrame}=7.000",
            ]
        );
        using var samples = File.Create(Path.ChangeExtension(path, ".dat"));
        samples.Write(new byte[4]);
        samples.Write(MemoryMarshal.AsBytes<short>(signal.Interleaved(0, signal.Frames)));
    }

    /// <summary>
    /// Specification 2.3, or 3.0 with a clock of nanoseconds if each frame has a packet. It starts 5 s in.
    /// </summary>
    private static void Blackrock(string path, PausedSignal signal, int packetFrames)
    {
        var isNew = packetFrames == 1;
        var ticksPerSecond = isNew ? 1_000_000_000 : 30_000;
        using var file = new BinaryWriter(File.Create(path));
        file.Text(isNew ? "BRSMPGRP\u0003" : "NEURALCD\u0002\u0003", 10);
        file.Write(314 + (66 * signal.Channels));
        file.Text("", 272);
        file.Write(30_000 / signal.RateHz);
        file.Write(ticksPerSecond);
        file.Write(MemoryMarshal.AsBytes<short>([2019, 4, 3, 3, 23, 59, 50, 0]));
        file.Write(signal.Channels);
        for (var channel = 0; channel < signal.Channels; channel++)
        {
            file.Text($"CC\0\0A{channel + 1}", 22);
            file.Write(MemoryMarshal.AsBytes<short>([-8000, 8000, -8, 8]));
            file.Text("mV", 36);
        }
        foreach (var (first, count) in signal.Pieces(packetFrames))
        {
            file.Write((byte)1);
            Time(file, signal.SecondsAt(first));
            file.Write(count);
            file.Write(MemoryMarshal.AsBytes<short>(signal.Interleaved(first, count)));
        }
        using var events = new BinaryWriter(File.Create(Path.ChangeExtension(path, ".nev")));
        events.Text(isNew ? "BREVENTS\u0003" : "NEURALEV\u0002\u0003", 12);
        events.Write(MemoryMarshal.AsBytes<int>([336, isNew ? 108 : 104, ticksPerSecond]));
        events.Text("", 312);
        Time(events, 1);
        events.Text("\u0001\0\0\0\0\0\0\0a spike's waveform", 100);
        Time(events, PausedSignal.NoteSeconds);
        events.Text($"\u00FF\u00FF\0\0\0\0\0\0{PausedSignal.Note}", 100);

        void Time(BinaryWriter target, double seconds) =>
            target.Write(BitConverter.GetBytes((long)Math.Round((5 + seconds) * ticksPerSecond)), 0, isNew ? 8 : 4);
    }

    private static void Neuralynx(string folder, PausedSignal signal)
    {
        Directory.CreateDirectory(folder);
        for (var channel = 0; channel < signal.Channels; channel++)
            Ncs(Path.Combine(folder, $"A{channel + 1}.ncs"), signal, channel, signal.Pieces(512));
        using var events = new BinaryWriter(File.Create(Path.Combine(folder, "Events.nev")));
        events.Text("######## Neuralynx Data File Header", 16_384 + 6);
        events.Write(5_000_000 + (1_000_000L * PausedSignal.NoteSeconds));
        events.Text("", 42);
        events.Text(PausedSignal.Note, 128);
    }

    /// <summary>
    /// A plain file has one series with timestamps, and a packed one a series on each side of the pause.
    /// </summary>
    private static H5File Nwb(PausedSignal signal, bool packed)
    {
        var acquisition = new H5Group();
        foreach (var (first, count) in packed ? signal.Pieces(int.MaxValue) : [(0, signal.Frames)])
        {
            var data = new H5Dataset(
                signal.Interleaved(first, count),
                chunks: packed ? [(uint)Math.Min(count / 3, 20_000), (uint)Math.Min(signal.Channels - 1, 32)] : null,
                fileDims: [(ulong)count, (ulong)signal.Channels],
                datasetCreation: new(Filters: packed ? [DeflateFilter.Id] : null)
            );
            data.Attributes["conversion"] = 0.5e-6;
            data.Attributes["unit"] = "volts";
            var series = new H5Group
            {
                ["data"] = data,
                ["channel_conversion"] = Enumerable.Repeat(2f, signal.Channels).ToArray(),
                ["electrodes"] = Enumerable.Range(1, signal.Channels).ToArray(),
            };
            series.Attributes["neurodata_type"] = "ElectricalSeries";
            if (packed)
                series["starting_time"] = new H5Dataset(5 + signal.SecondsAt(first))
                {
                    Attributes = { ["rate"] = (float)signal.RateHz },
                };
            else
                series["timestamps"] = Enumerable
                    .Range(0, count)
                    .Select(frame => 5 + signal.SecondsAt(frame))
                    .ToArray();
            acquisition[$"from {first}"] = series;
        }
        var names = Enumerable.Range(0, signal.Channels + 1).Select(number => $"A{number}").ToArray();
        return new()
        {
            ["session_start_time"] = "2019-04-03T23:59:50-05:00",
            ["acquisition"] = acquisition,
            ["general"] = new H5Group
            {
                ["subject"] = new H5Group { ["subject_id"] = PausedSignal.Surname },
                ["extracellular_ephys"] = new H5Group { ["electrodes"] = new H5Group { ["label"] = names } },
            },
            ["intervals"] = new H5Group
            {
                ["notes"] = new H5Group
                {
                    ["start_time"] = new double[] { 5 + PausedSignal.NoteSeconds },
                    ["stop_time"] = new double[] { 5 + PausedSignal.NoteSeconds },
                    ["label"] = new[] { PausedSignal.Note },
                },
            },
        };
    }
}
