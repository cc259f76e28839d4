using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;

namespace SozMap.Exports;

/// <summary>
/// Streams tables into an Excel workbook. Text is stored as text, so no cell becomes a formula or a date.
/// </summary>
public sealed class Workbook : IDisposable
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Package = "http://schemas.openxmlformats.org/package/2006";
    private const string ContentType = "application/vnd.openxmlformats-officedocument.spreadsheetml";
    private const int MostCellCharacters = 32_767;
    private readonly ZipArchive zip;
    private readonly List<string> sheets = [];

    public Workbook(Stream stream) => zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);

    /// <summary>Excel's limit, less the header.</summary>
    internal int RowsInASheet { get; init; } = 1_048_575;

    /// <summary>A cell is a double, a string or null. Rows that do not fit go on in "name 2".</summary>
    public void Add(string name, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
    {
        using var row = rows.GetEnumerator();
        var more = row.MoveNext();
        do
        {
            sheets.Add(Unused(name));
            using var xml = XmlWriter.Create(
                Part($"xl/worksheets/sheet{sheets.Count}.xml"),
                new() { CloseOutput = true, Encoding = new UTF8Encoding(false) }
            );
            xml.WriteStartElement("worksheet", Main);
            xml.WriteRaw(
                """<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>"""
            );
            xml.WriteRaw(
                $"<cols>{string.Concat(columns.Select((column, index) => $"""<col min="{index + 1}" max="{index + 1}" width="{Math.Clamp(column.Length + 3, 12, 40)}" customWidth="1"/>"""))}</cols>"
            );
            xml.WriteStartElement("sheetData", Main);
            Row(xml, 1, [.. columns]);
            for (var count = 0; more && count < RowsInASheet; count++, more = row.MoveNext())
                Row(xml, count + 2, row.Current);
            xml.WriteEndDocument();
        } while (more);
    }

    /// <summary>Writes the parts that list the sheets.</summary>
    public void Dispose()
    {
        Write(
            "[Content_Types].xml",
            $"""<Types xmlns="{Package}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"""
                + $"""<Override PartName="/xl/workbook.xml" ContentType="{ContentType}.sheet.main+xml"/>"""
                + Each(number =>
                    $"""<Override PartName="/xl/worksheets/sheet{number}.xml" ContentType="{ContentType}.worksheet+xml"/>"""
                )
                + "</Types>"
        );
        Write(
            "_rels/.rels",
            $"""<Relationships xmlns="{Package}/relationships"><Relationship Id="r1" Type="{Office}/officeDocument" Target="xl/workbook.xml"/></Relationships>"""
        );
        Write(
            "xl/_rels/workbook.xml.rels",
            $"""<Relationships xmlns="{Package}/relationships">"""
                + Each(number =>
                    $"""<Relationship Id="r{number}" Type="{Office}/worksheet" Target="worksheets/sheet{number}.xml"/>"""
                )
                + "</Relationships>"
        );
        Write(
            "xl/workbook.xml",
            $"""<workbook xmlns="{Main}" xmlns:r="{Office}"><bookViews><workbookView/></bookViews><sheets>"""
                + Each(number => $"""<sheet name="{sheets[number - 1]}" sheetId="{number}" r:id="r{number}"/>""")
                + "</sheets></workbook>"
        );
        zip.Dispose();

        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Count).Select(element));
    }

    private static void Row(XmlWriter xml, int number, object?[] cells)
    {
        xml.WriteStartElement("row", Main);
        xml.WriteAttributeString("r", number.ToString(CultureInfo.InvariantCulture));
        foreach (var (column, cell) in cells.Index().Where(entry => entry.Item is not null))
        {
            xml.WriteStartElement("c", Main);
            xml.WriteAttributeString("r", Letters(column) + number.ToString(CultureInfo.InvariantCulture));
            if (cell is string text)
            {
                xml.WriteAttributeString("t", "inlineStr");
                xml.WriteStartElement("is", Main);
                xml.WriteElementString(
                    "t",
                    Main,
                    Formats.XmlText.Of(text[..Math.Min(text.Length, MostCellCharacters)])
                );
                xml.WriteEndElement();
            }
            else
            {
                xml.WriteElementString("v", Main, Convert.ToString(cell, CultureInfo.InvariantCulture));
            }
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
    }

    private static string Letters(int column) =>
        (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    private string Unused(string name)
    {
        var plain = string.Concat(name.Take(27).Select(character => char.IsLetterOrDigit(character) ? character : '_'));
        return Enumerable
            .Range(1, sheets.Count + 1)
            .Select(copy => copy == 1 ? plain : $"{plain} {copy}")
            .First(sheet => !sheets.Contains(sheet, StringComparer.OrdinalIgnoreCase));
    }

    private Stream Part(string name)
    {
        var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
        entry.LastWriteTime = new(1985, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return entry.Open();
    }

    private void Write(string name, string xml)
    {
        using var part = Part(name);
        part.Write(Encoding.UTF8.GetBytes($"""<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{xml}"""));
    }
}
