using PureHDF;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Nwb;

/// <summary>
/// An ElectricalSeries. Volts are its data x conversion x channel_conversion + offset (NWB schema 2).
/// </summary>
internal sealed class NwbSeries
{
    private const int TimesAtOnce = 1 << 17;

    /// <summary>A step between two times that differs from the usual one by this share follows a gap.</summary>
    private const double Jitter = 0.5;

    public NwbSeries(BinaryFile file, HdfFile hdf, string path)
    {
        var group = hdf.Root.Group(path);
        var data = group.Dataset("data");
        Matrix = new(file, hdf, $"{path}/data");
        Electrodes = [.. OfEachColumn("electrodes") ?? throw new InvalidDataException("it names no electrodes")];
        Unit = HdfFile.TextAttribute(data, "unit") ?? "V";
        Offset = HdfFile.NumberAttribute(data, "offset") ?? 0;
        var conversion = HdfFile.NumberAttribute(data, "conversion") ?? 1;
        var factors = OfEachColumn("channel_conversion") ?? Enumerable.Repeat(1.0, Matrix.Columns);
        Gains = [.. factors.Select(factor => factor * conversion)];
        if (HdfFile.Find(group, "timestamps") is IH5Dataset times)
        {
            RateHz = ReadTimes(hdf, times);
        }
        else if (hdf.Numbers(group, "starting_time") is [var start] && double.IsFinite(start))
        {
            RateHz = Draft.Rate(Draft.Tidy(HdfFile.NumberAttribute(group.Get("starting_time"), "rate") ?? 0));
            Runs.Add(new(start, 0, Matrix.Rows));
        }
        else
        {
            throw new InvalidDataException("its samples have neither timestamps nor a starting time");
        }

        double[]? OfEachColumn(string name) =>
            hdf.Numbers(group, name) is not { } values ? null
            : values.Length == Matrix.Columns ? values
            : throw new InvalidDataException($"its samples have {Matrix.Columns} columns, and {values.Length} {name}");
    }

    public HdfMatrix Matrix { get; }

    /// <summary>Each column's row in the table of electrodes.</summary>
    public double[] Electrodes { get; }

    public double[] Gains { get; }

    public double Offset { get; }

    public string Unit { get; }

    public double RateHz { get; }

    public List<SampleRun> Runs { get; } = [];

    public double StartSeconds => Runs[0].StartSeconds;

    public double EndSeconds => Runs[^1].StartSeconds + (Runs[^1].Count / RateHz);

    /// <summary>Whether the two could be pieces of one recording.</summary>
    public bool IsLike(NwbSeries other) =>
        Math.Abs((RateHz / other.RateHz) - 1) < 1e-6
        && Matrix.Coding == other.Matrix.Coding
        && Unit == other.Unit
        && Offset == other.Offset
        && Electrodes.SequenceEqual(other.Electrodes)
        && Gains.SequenceEqual(other.Gains);

    /// <summary>Finds the runs, and gives the mean rate within them.</summary>
    private double ReadTimes(HdfFile hdf, IH5Dataset times)
    {
        var rows = Matrix.Rows;
        if (HdfFile.CodingOf(times.Type) != new Coding(NumberKind.Real, 8) || HdfFile.Count(times.Space) != rows)
            throw new InvalidDataException("its timestamps are not one 64-bit float for each sample");
        var first = hdf.Doubles(times, 0, (int)Math.Min(rows, 1001)).ToArray();
        var steps = first.Zip(first.Skip(1), (before, after) => after - before).Order().ToList();
        var usual = 1 / Draft.Rate(steps.Count == 0 ? 0 : 1 / steps[steps.Count / 2]);
        var run = new SampleRun(first[0], 0, 0);
        var previous = first[0] - usual;
        var recordedSeconds = 0.0;
        for (long row = 0; row < rows; )
        {
            foreach (var time in hdf.Doubles(times, row, (int)Math.Min(TimesAtOnce, rows - row)))
            {
                if (!(Math.Abs(time - previous - usual) <= Jitter * usual))
                {
                    EndRun(row);
                    run = new(time, row, 0);
                }
                previous = time;
                row++;
            }
        }
        EndRun(rows);
        return Draft.Rate(Draft.Tidy((rows - Runs.Count) / recordedSeconds));

        void EndRun(long end)
        {
            if (Runs.Count > StretchCollector.MostGaps)
                throw StretchCollector.TooManyGaps();
            Runs.Add(run with { Count = end - run.First });
            recordedSeconds += previous - run.StartSeconds;
        }
    }
}
