using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using SozMap.Contracts;

namespace SozMap.Tables;

/// <summary>The cells of an Excel workbook, as text.</summary>
internal static class Spreadsheet
{
    /// <summary>Begins a cell that Excel holds as a date, which is what it makes of MAR1 or 1-2.</summary>
    public const char DateMark = '\uE000';

    /// <summary>Begins a cell that Excel holds as a number, whose point is never a thousands separator.</summary>
    public const char NumberMark = '\uE001';

    private const int MostCells = 20_000_000;

    public static bool Begins(byte[] bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The rows of each visible sheet.</summary>
    public static List<List<Line>> Sheets(byte[] bytes, string name)
    {
        try
        {
            if (bytes[0] == 'P')
            {
                using var zip = new ZipArchive(new MemoryStream(bytes));
                if (zip.Entries.Sum(entry => (double)entry.Length) > 4.0 * TextFile.MostBytes)
                    throw TextFile.TooLarge(name);
            }
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<List<Line>> sheets = [];
            long cells = 0;
            do
            {
                List<Line> lines = [];
                for (var number = 1; reader.VisibleState is null or "visible" && reader.Read(); number++)
                {
                    if ((cells += reader.FieldCount + 1) > MostCells)
                        throw TextFile.TooLarge(name);
                    if (
                        Delimited.Used([
                            .. Enumerable.Range(0, reader.FieldCount).Select(column => Cell(reader.GetValue(column))),
                        ])
                        is [_, ..] used
                    )
                        lines.Add(new(number, used));
                }
                sheets.Add(lines);
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library lets through whatever its zip, XML and number parsers throw.
            throw new InputException(
                $"{name} is not an Excel workbook, or is damaged or has a password. Save it again as .xlsx or CSV.",
                error
            );
        }
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            DateTime date => DateMark + date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            double or int => NumberMark + Convert.ToString(value, CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
