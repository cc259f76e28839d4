using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Benchmarks.Patients;

/// <summary>Named channels in memory, in µV, at the rate of all the patients' files.</summary>
internal sealed record Clip(IReadOnlyList<string> Names, float[][] Traces)
{
    public const int RateHz = 200;

    public int Samples => Traces[0].Length;

    public double Minutes => Samples / (60.0 * RateHz);

    public static Clip Read(string path)
    {
        using var file = RecordingFile.Open(path);
        using var block = new SampleBlock(file.Info, new(0, file.Info.StoredSeconds));
        file.Read(block);
        var traces = new float[file.Info.Channels.Count][];
        for (var channel = 0; channel < traces.Length; channel++)
        {
            traces[channel] = new float[block.Count(channel)];
            Inputs.Add(block, channel, 0, 1, traces[channel]);
        }
        return new([.. file.Info.Channels.Select(channel => channel.Label)], traces);
    }

    /// <summary>An SD that events do not move: 1.4826 times the median absolute deviation.</summary>
    public static float RobustSd(ReadOnlySpan<float> trace)
    {
        var median = Quantiles.Median(trace);
        return 1.4826f * Quantiles.Median(Array.ConvertAll(trace.ToArray(), value => Math.Abs(value - median)));
    }

    public float[] Trace(string name) => Traces[Names.Index().First(entry => entry.Item == name).Index];

    public Clip Copy() => this with { Traces = [.. Traces.Select(trace => trace.ToArray())] };

    /// <summary>Writes an EDF file, resampled if another rate is asked for.</summary>
    public void Write(string path, double rateHz = RateHz)
    {
        using var bench = new Bench(Traces, RateHz);
        bench.Info = bench.Info with
        {
            Channels =
            [
                .. bench.Info.Channels.Zip(Names, (channel, name) => channel with { Label = name, Name = name }),
            ],
        };
        EdfWriter.Write(path, rateHz == RateHz ? bench : new Resampled(bench, rateHz));
    }
}
