using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Tables;

namespace SozMap.Methods.Meg;

/// <summary>
/// The correlation of MEG sources in EPINETLAB (Quitadamo 2018): matrices are averaged, entries below a threshold are
/// zeroed, and the longest run of consecutive sources in any row is reported. EPINETLAB takes ready-made matrices; we
/// also compute them.
/// </summary>
public sealed record SourceCorrelation(IReadOnlyList<string> Names, double[][] Values)
{
    /// <summary>EPINETLAB's.</summary>
    public const double DefaultThreshold = 0.7;

    /// <summary>Pearson's, over all stored samples. A flat channel gives NaN.</summary>
    public static SourceCorrelation Of(IRecording recording, CancellationToken cancellation)
    {
        var channels = recording.Info.Channels;
        if (channels.DistinctBy(channel => channel.RateHz).Count() > 1)
            throw new InputException(
                "The channels have different sampling rates. "
                    + $"Choose some with {SettingName.Channels}, or use 'sozmap convert --resample'."
            );
        var count = channels.Count;
        var samples = 0L;
        var origins = new double[count];
        var sums = new double[count];
        var products = channels.Select(_ => new double[count]).ToArray();
        foreach (var block in recording.Chunks(cancellation).Where(block => block.Count(0) > 0))
        {
            var values = new double[count][];
            var physical = new float[block.Count(0)];
            for (var channel = 0; channel < count; channel++)
            {
                block.CopyPhysical(channel, physical);
                if (!float.IsFinite(TensorPrimitives.MaxMagnitude<float>(physical)))
                    throw new InputException(
                        $"{channels[channel].Name} has missing values. Leave it out with {SettingName.Channels}."
                    );

                // Sums about a nearby value keep their digits under a large offset.
                var origin = origins[channel] = samples == 0 ? physical[0] : origins[channel];
                values[channel] = Array.ConvertAll(physical, value => value - origin);
                sums[channel] += TensorPrimitives.Sum<double>(values[channel]);
            }
            Parallel.For(0, count, row =>
            {
                for (var column = 0; column <= row; column++)
                    products[row][column] += TensorPrimitives.Dot<double>(values[row], values[column]);
            });
            samples += physical.Length;
        }
        return new(
            [.. channels.Select(channel => channel.Name)],
            Matrix(count, (row, column) =>
                Math.Clamp(Spread(row, column) / Math.Sqrt(Spread(row, row) * Spread(column, column)), -1, 1)
            )
        );

        double Spread(int a, int b) => products[Math.Max(a, b)][Math.Min(a, b)] - (sums[a] * sums[b] / samples);
    }

    /// <summary>A table with a column `channel` and a column for each of its rows.</summary>
    public static SourceCorrelation Read(string path)
    {
        const string name = "channel|source|name";
        var table = Table.Read(path, name);
        var names = table.Rows.Select(row => row.Text(name)).ToList();
        if (names.Count < 2 || names.Count > Limits.Channels || !table.Columns.Skip(1).SequenceEqual(names))
            throw new InputException(
                $"{path} is no correlation matrix of 2 to {Limits.Channels} sources. "
                    + "After 'channel', its header must list the names of its rows, in their order."
            );
        return new(names, Matrix(names.Count, (row, column) => table.Rows[row].OptionalNumber(column + 1) switch
                {
                    null => double.NaN,
                    >= -1.000001 and <= 1.000001 and var value => value,
                    _ => throw table
                        .Rows[row]
                        .Problem($"the value for {names[column]} is no correlation. Give values from -1 to 1."),
                }));
    }

    /// <summary>The matrices must have the same names in the same order. Missing values are left out.</summary>
    public static SourceCorrelation Mean(IReadOnlyList<SourceCorrelation> all) =>
        new(
            all[0].Names,
            Matrix(all[0].Names.Count, (row, column) =>
                all.Select(one => one.Values[row][column]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()
            )
        );

    /// <summary>
    /// The first of a row's longest runs of entries at or above the threshold. The source itself counts.
    /// </summary>
    public (int First, int Length) LongestRun(int row, double threshold)
    {
        (int First, int Length) best = (0, 0);
        for (int column = 0, length = 0; column < Names.Count; column++)
        {
            length = Values[row][column] >= threshold ? length + 1 : 0;
            best = length > best.Length ? (column + 1 - length, length) : best;
        }
        return best;
    }

    private static double[][] Matrix(int count, Func<int, int, double> value) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(row => Enumerable.Range(0, count).Select(column => value(row, column)).ToArray()),
        ];
}
