using System.Globalization;
using System.Text;

namespace SozMap.Tables;

/// <summary>
/// Writes a result table: UTF-8, tabs, a decimal point, n/a for what is missing, and no cell that a spreadsheet would
/// run.
/// </summary>
public sealed class TsvWriter : IDisposable
{
    private const int NumberBytes = 400;
    private static readonly double[] Scales = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
    private readonly Stream stream;
    private readonly int columns;
    private byte[] buffer = new byte[1 << 16];
    private int used;
    private int cells;

    /// <summary>Writes the header. Disposing flushes, and leaves the stream open.</summary>
    public TsvWriter(Stream stream, params IEnumerable<string> columns)
    {
        this.stream = stream;
        foreach (var column in columns)
            Text(column);
        this.columns = cells;
        EndRow();
    }

    /// <summary>
    /// Null or empty gives n/a. Text that would begin a formula or a quotation gets an apostrophe in front.
    /// </summary>
    public TsvWriter Text(string? text)
    {
        var trimmed = text.AsSpan().Trim();
        if (trimmed.IsEmpty)
            trimmed = "n/a";
        var room = Cell((3 * trimmed.Length) + 1);
        var guard = trimmed[0] is '=' or '+' or '-' or '@' or '"' or < ' ' ? 1 : 0;
        room[0] = (byte)'\'';
        var written = room.Slice(guard, Encoding.UTF8.GetBytes(trimmed, room[guard..]));
        for (int at; (at = written.IndexOfAnyInRange((byte)0, (byte)31)) >= 0; )
            written[at] = (byte)' ';
        used += guard + written.Length;
        return this;
    }

    /// <summary>With this many decimals, from 0 to 9. Null, NaN and infinity give n/a.</summary>
    public TsvWriter Number(double? value, int decimals)
    {
        if (value is not { } number || !double.IsFinite(number))
            return Text(null);
        var scaled = Math.Round(Math.Abs(number) * Scales[decimals], MidpointRounding.AwayFromZero);
        if (scaled >= 1e15)
            return Number(number);
        var room = Cell(NumberBytes);
        var digits = (long)scaled;
        var start = 32;
        for (var place = 0; digits > 0 || place <= decimals; place++, digits /= 10)
        {
            if (place == decimals && place > 0)
                room[--start] = (byte)'.';
            room[--start] = (byte)('0' + (digits % 10));
        }
        if (number < 0 && scaled > 0)
            room[--start] = (byte)'-';
        room[start..32].CopyTo(room);
        used += 32 - start;
        return this;
    }

    /// <summary>
    /// To six significant digits, for values of any size, such as p-values. Whole numbers keep all their digits.
    /// </summary>
    public TsvWriter Number(double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
            return Text(null);
        (number + 0.0).TryFormat(
            Cell(NumberBytes),
            out var written,
            Math.Abs(number) >= 1e5 ? "0" : "G6",
            CultureInfo.InvariantCulture
        );
        used += written;
        return this;
    }

    public TsvWriter Whole(long? value)
    {
        if (value is not { } number)
            return Text(null);
        number.TryFormat(Cell(NumberBytes), out var written, default, CultureInfo.InvariantCulture);
        used += written;
        return this;
    }

    public TsvWriter Flag(bool? value) =>
        Text(
            value switch
            {
                true => "yes",
                false => "no",
                null => null,
            }
        );

    public void EndRow()
    {
        if (cells != columns)
            throw new InvalidOperationException($"A row has {cells} cells, and its table has {columns} columns.");
        buffer[used++] = (byte)'\n';
        cells = 0;
    }

    public void Dispose() => Flush();

    private Span<byte> Cell(int bytes)
    {
        if (used + bytes + 2 > buffer.Length)
            Flush();
        if (bytes + 2 > buffer.Length)
            buffer = new byte[bytes + 2];
        if (cells++ > 0)
            buffer[used++] = (byte)'\t';
        return buffer.AsSpan(used);
    }

    private void Flush()
    {
        var count = used;
        used = 0;
        stream.Write(buffer, 0, count);
    }
}
