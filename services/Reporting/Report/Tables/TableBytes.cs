using SozMap.Formats;
using SozMap.Tables;

namespace SozMap.Reporting.Tables;

/// <summary>Tables in memory.</summary>
internal static class TableBytes
{
    public static byte[] Of(IEnumerable<string> columns, Action<TsvWriter> write) => Write(columns, write).ToArray();

    /// <summary>Without the header, to continue a table.</summary>
    public static ReadOnlyMemory<byte> Rows(IEnumerable<string> columns, Action<TsvWriter> write)
    {
        var table = Write(columns, write);
        return table[(table.Span.IndexOf((byte)'\n') + 1)..];
    }

    /// <summary>To 10 microseconds, which tells samples apart at any rate that SozMap accepts.</summary>
    public static TsvWriter Seconds(this TsvWriter table, double seconds) => table.Number(seconds, 5);

    /// <summary>To about four digits, and several times as fast as the general format.</summary>
    public static TsvWriter Measure(this TsvWriter table, double value) =>
        Math.Abs(value) switch
        {
            >= 100 => table.Number(value, 1),
            >= 10 => table.Number(value, 2),
            >= 1 => table.Number(value, 3),
            >= 0.01 => table.Number(value, 4),
            _ => table.Number(value),
        };

    private static ReadOnlyMemory<byte> Write(IEnumerable<string> columns, Action<TsvWriter> write)
    {
        using var stream = new MemoryStream();
        using (var table = new TsvWriter(stream, columns))
            write(table);
        return stream.GetBuffer().AsMemory(0, (int)stream.Length);
    }
}
