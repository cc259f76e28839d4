using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using SozMap.Exports;
using SozMap.Tables;

namespace SozMap.Formats.Tests;

public sealed class ExportTests
{
    private static readonly Mark[] AfterThePause = [new(12.5, 0.03, "A1-A2", "ripple", "hfo", 120)];

    [Fact]
    public void A_workbook_is_valid_spills_onto_sheets_and_holds_no_formula()
    {
        var bytes = Written(stream =>
        {
            using var book = new Workbook(stream) { RowsInASheet = 2 };
            book.Add(
                "rates",
                ["channel", "rate"],
                [
                    ["=A1<\u0001", 1.234],
                    ["MAR1", null],
                    ["B1", 3.0],
                ]
            );
        });
        using var document = SpreadsheetDocument.Open(new MemoryStream(bytes), false);
        Assert.Empty(new OpenXmlValidator().Validate(document).Select(error => error.Description));
        Assert.Equal(
            ["rates", "rates 2"],
            document
                .WorkbookPart.Workbook.Descendants<DocumentFormat.OpenXml.Spreadsheet.Sheet>()
                .Select(sheet => sheet.Name.Value)
        );
        Assert.Equal(
            [("=A1<", 1.234), ("MAR1", null)],
            Table.Read(bytes, "book", "channel").Rows.Select(row => (row.Text("channel"), row.OptionalNumber("rate")))
        );
    }

    [Fact]
    public void Programs_that_close_gaps_get_stored_time()
    {
        Assert.EndsWith(
            "\n2.5,0.03,ripple/hfo/A1-A2\n",
            Text(stream => MarkerFiles.Mne(stream, AfterThePause, Planted.Paused().Info))
        );
        Assert.Equal(
            "// AnyWave Marker File\nripple (hfo)\t120\t2.5\t0.03\tA1-A2,\t#0072b2\n",
            Text(stream => MarkerFiles.AnyWave(stream, AfterThePause, Planted.Paused().Info))
        );
    }

    [Fact]
    public void An_annotation_file_reads_back_and_is_no_recording()
    {
        using var folder = new ScratchFolder();
        MarkerFiles.Edf(folder["a.edf"], AfterThePause, null);
        using var file = RecordingFile.Open(folder["a.edf"]);
        Assert.Equal([new(12.5, 0.03, "ripple A1-A2 (hfo)")], file.Info.Annotations);
        Assert.False(RecordingFile.IsRecording(folder["a.edf"]));
    }

    [Fact]
    public void Micromed_events_have_clock_times_input_codes_and_a_definition()
    {
        var xml = XElement.Parse(
            Text(stream =>
                MicromedEvents.Write(
                    stream,
                    AfterThePause,
                    Planted.Paused().Info,
                    [32, 33, 34],
                    new(2019, 4, 3, 23, 59, 50)
                )
            )
        );
        var mark = Assert.Single(xml.Descendants("Event"));
        Assert.Equal(
            ["2019-04-04T00:00:02.5000000Z", "2019-04-04T00:00:02.5300000Z", "32", "33"],
            new[] { "Begin", "End", "DerivationInvID", "DerivationNotInvID" }.Select(name => mark.Element(name).Value)
        );
        Assert.Equal(
            "ripple",
            xml.Descendants("Definition")
                .Single(definition => definition.Element("Guid").Value == mark.Element("EventDefinitionGuid").Value)
                .Attribute("Name")
                .Value
        );
    }

    [Fact]
    public void A_right_anterior_contact_is_negative_in_slicers_lps()
    {
        ScoredContact[] contacts =
        [
            new(
                new()
                {
                    Name = "A1",
                    Position = new(30, 20, 10),
                    Label = "a, b",
                },
                0.5,
                2,
                true
            ),
        ];
        var list = JsonNode.Parse(Text(stream => SlicerMarkups.Json(stream, contacts)))["markups"][0];
        Assert.Equal(
            ("LPS", "[-30,-20,10]"),
            (list["coordinateSystem"].ToString(), list["controlPoints"][0]["position"].ToJsonString())
        );
        Assert.EndsWith(
            "\n1,-30,-20,10,0,0,0,1,1,1,1,A1,\"score 0.5; rank 2; a, b\",\n",
            Text(stream => SlicerMarkups.Csv(stream, contacts))
        );
    }

    private static string Text(Action<Stream> write) => Encoding.UTF8.GetString(Written(write));

    private static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
