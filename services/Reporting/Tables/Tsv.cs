using System.Buffers;
using System.Globalization;
using System.Text;

namespace SozMap.Reporting.Tables;

/// <summary>Builds a result table: UTF-8, tabs, `n/a` for what is missing, and no text that a spreadsheet would run.</summary>
public sealed class Tsv
{
    private const int MostDecimals = 12;
    private static readonly long[] Tens = PowersOfTen();
    private readonly ArrayBufferWriter<byte> bytes = new();
    private bool inRow;

    /// <param name="columns">The header; none for rows that continue a table.</param>
    public Tsv(params IEnumerable<string> columns)
    {
        foreach (var column in columns)
            Text(column);
        if (inRow)
            EndRow();
    }

    public ReadOnlyMemory<byte> Bytes => bytes.WrittenMemory;

    private static ReadOnlySpan<byte> Missing => "n/a"u8;

    public byte[] ToBytes() => bytes.WrittenSpan.ToArray();

    /// <summary>Null and empty text are missing.</summary>
    public Tsv Text(string? text) => Cell(Encode(text));

    public Tsv YesNo(bool? value) => Cell(value switch { true => "yes"u8, false => "no"u8, null => Missing });

    public Tsv Whole(long? value)
    {
        if (value is not { } whole)
            return Cell(Missing);
        whole.TryFormat(StartCell(20), out var written, default, CultureInfo.InvariantCulture);
        bytes.Advance(written);
        return this;
    }

    /// <summary>To a microsecond, which tells samples apart at any rate.</summary>
    public Tsv Seconds(double? value) => Rounded(value, 6);

    /// <summary>To so many significant digits, but never fewer than its whole part has. NaN is missing.</summary>
    public Tsv Number(double? value, int digits = 6)
    {
        if (value is not { } number || !double.IsFinite(number) || number == 0)
            return Rounded(value, 0);
        var decimals = Math.Max(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number))), 0);
        return decimals <= MostDecimals ? Rounded(number, decimals) : General(number, digits);
    }

    public void EndRow()
    {
        bytes.GetSpan(1)[0] = (byte)'\n';
        bytes.Advance(1);
        inRow = false;
    }

    /// <summary>A text as its cell holds it, for a name that many rows repeat.</summary>
    internal static byte[] Encode(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return Missing.ToArray();
        var letters = text.ToCharArray();
        for (var i = 0; i < letters.Length; i++)
        {
            if (char.IsControl(letters[i]) || letters[i] is '\u2028' or '\u2029')
                letters[i] = ' ';
        }
        text = new(letters);
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        if (text.Contains('"'))
            text = '"' + text.Replace("\"", "\"\"") + '"';
        return Encoding.UTF8.GetBytes(text);
    }

    internal Tsv Cell(ReadOnlySpan<byte> encoded)
    {
        encoded.CopyTo(StartCell(encoded.Length));
        bytes.Advance(encoded.Length);
        return this;
    }

    private static long[] PowersOfTen()
    {
        var powers = new long[MostDecimals + 1];
        powers[0] = 1;
        for (var i = 1; i < powers.Length; i++)
            powers[i] = 10 * powers[i - 1];
        return powers;
    }

    /// <summary>Goes through an integer: a day of events has ten million numbers, and formatting a double is slow.</summary>
    private Tsv Rounded(double? value, int decimals)
    {
        if (value is not { } number || !double.IsFinite(number))
            return Cell(Missing);
        var scaled = Math.Round(Math.Abs(number) * Tens[decimals]);
        if (scaled > 1e15)
            return General(number, 15);
        Span<byte> text = stackalloc byte[24];
        var start = text.Length;
        var rest = (ulong)scaled;
        for (; decimals > 0 && rest % 10 == 0; decimals--)
            rest /= 10;
        for (var place = 0; rest > 0 || place <= decimals; place++)
        {
            if (place == decimals && place > 0)
                text[--start] = (byte)'.';
            text[--start] = (byte)('0' + (rest % 10));
            rest /= 10;
        }
        if (number < 0 && scaled > 0)
            text[--start] = (byte)'-';
        return Cell(text[start..]);
    }

    private Tsv General(double number, int digits) => Cell(Encoding.UTF8.GetBytes(number.ToString($"g{digits}", CultureInfo.InvariantCulture)));

    private Span<byte> StartCell(int room)
    {
        if (inRow)
        {
            bytes.GetSpan(1)[0] = (byte)'\t';
            bytes.Advance(1);
        }
        inRow = true;
        return bytes.GetSpan(room);
    }
}
