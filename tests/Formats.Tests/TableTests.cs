using System.Globalization;
using System.Text;
using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.Methods.Wavelet;
using SozMap.Tables;

namespace SozMap.Formats.Tests;

public sealed class TableTests
{
    [Theory]
    [InlineData("channel\trate\nA'1\t1.5\nB2\t1234\n", 65001)]
    [InlineData("\uFEFFChannel;Rate (/min)\r\nA’1;1,5\r\n;\r\nB2;1.234\r\n", 65001)]
    [InlineData("Rate by channel\n\nCHANNEL,RATE,,\n\"A’1\",\"1,5\"\n\nB2,1 234\nTotal,1235.5\n", 1252)]
    [InlineData("\uFEFFrate\tchannel\r1.5\tA′1\r1,234\tB2", 1200)]
    [InlineData("channel\trate\nA'1\t1.5\nB2\t1234\n", 1201)]
    [InlineData("sep=;\nchannel;rate;note\nA'1;1,5;\"one;\ntwo\"\nB2;1234;5\" long\n", 65001)]
    [InlineData("channel  rate\nA'1      1.5\nB2       1.234e3\n", 65001)]
    [InlineData("```\n| channel | rate |\n|---|---|\n| A'1 | 1.5 |\n| B2 | 1234 |\n```\n", 65001)]
    [InlineData("channel;rate;note\nA'1;1,5;очаг\nB2;1234\n", 1251)]
    public void Every_spelling_gives_the_clean_table(string text, int codePage) =>
        Assert.Equal([("A'1", 1.5), ("B2", 1234)], Rates(text, codePage));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("channel,rat\nA1,1", "If 'rat' is 'rate', rename it")]
    [InlineData("channel,rate\nA1,1,5", "line 2: there are 3 cells")]
    [InlineData("channel\trate\nA1\t1,234", "decimals or thousands")]
    [InlineData("channel,rate\n\nA1,high", "line 3: 'rate' is 'high'")]
    [InlineData("channel,rate\nA1,", "has no value")]
    [InlineData("channel,rate,Rate\nA1,1,2", "two columns")]
    [InlineData("channel,rate\nГиппокамп1,1", "Save the file as UTF-8")]
    public void A_doubtful_table_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Rates(text, 1251)).Message);

    [Theory]
    [InlineData("A’1, B02;A'1")]
    [InlineData("Seizure onset contacts\nA'1\n\nB2\n")]
    [InlineData("A'1 B2")]
    [InlineData("SOZ\nA'1\nB 2")]
    [InlineData("Contact;SOZ\nA'1;x\nC3;\nB2;yes\nC4;no")]
    [InlineData("name\tstatus_description\nA'1\tresect,soz\nC3\tresect\nB2\tsoz")]
    public void A_list_gives_its_contacts(string text) =>
        Assert.Equal(["A'1", "B2"], NameList.Read(Encoding.UTF8.GetBytes(text), "list"));

    [Theory]
    [InlineData("name,x,y,z\nA1,-0.0205,0.01,0.04")]
    [InlineData("Name;X (cm);Y (cm);Z (cm)\nA1;-2,05;1;4\nA2;n/a;n/a;n/a")]
    [InlineData("label\tx_mm\ty_mm\tz_mm\nA 01\t−20.5\t10\t40")]
    public void Positions_come_in_millimetres(string text) =>
        Assert.Equal(
            new() { Name = "A1", Position = new(-20.5, 10, 40) },
            Assert.Single(ElectrodeTable.Read(Encoding.UTF8.GetBytes(text), "table").Contacts)
        );

    [Fact]
    public void Written_text_is_no_formula_and_reads_back()
    {
        var bytes = Written(
            table => table.Text("=1+1").Text("a\tb\nc").Text(null).Number(double.NaN).EndRow(),
            "a",
            "b",
            "c",
            "d"
        );
        Assert.Equal("a\tb\tc\td\n'=1+1\ta b c\tn/a\tn/a\n", Encoding.UTF8.GetString(bytes));
        Assert.Equal("=1+1", Table.Read(bytes, "table", "a").Rows[0].Text("a"));
    }

    [Fact]
    public void Written_numbers_match_decimal_arithmetic() =>
        Gen.Select(Gen.Long[-10_000_000_000, 10_000_000_000], Gen.Int[0, 6])
            .ForAll(
                (digits, decimals) =>
                {
                    var exact = digits / (decimal)Math.Pow(10, decimals);
                    Assert.Equal(
                        $"a\n{exact.ToString($"F{decimals}", CultureInfo.InvariantCulture)}\n",
                        Encoding.UTF8.GetString(Written(table => table.Number((double)exact, decimals).EndRow(), "a"))
                    );
                },
                cases: 500
            );

    [Fact]
    public void Settings_take_comments_and_keep_what_they_do_not_name()
    {
        var settings = Settings(
            """{ /* short */ "time": { "segment_seconds": 60, }, "detection": { "wavelet": { "ripple_band": { "low_hz": 90 } } } } // end"""
        );
        Assert.Equal(
            (60, new TimeSettings().MarginSeconds, new Band(90, 250)),
            (settings.Time.SegmentSeconds, settings.Time.MarginSeconds, settings.Of<WaveletSettings>().RippleBand)
        );
        var complete = Json.ToBytes(new AnalysisSettings().WithAllSections());
        Assert.Equal(complete, Json.ToBytes(Settings(Encoding.UTF8.GetString(complete))));
    }

    [Theory]
    [InlineData("""{ "time": { "segment_secs": 60 } }""", "Did you mean 'segment_seconds'?")]
    [InlineData("""{ "montage": "none" }""", "Did you mean 'cleaning.montage'?")]
    [InlineData("""{ "cleaning": { "montage": 1 } }""", "one of auto, bipolar, average, none")]
    [InlineData("""{ "time": { "segment_seconds": "NaN" } }""", "must be a number")]
    [InlineData("""{ "time": null }""", "time must be a group")]
    [InlineData("""{ "time": { "include": [null] } }""", "must be text")]
    [InlineData("""{ "time": {}, "time": {} }""", "given twice")]
    [InlineData("""{ "detection": { "band": { "low_hz": 80 } } }""", "needs 'high_hz'")]
    [InlineData("{\n“time”: {} }", "line 2: this is not valid JSON")]
    public void Wrong_settings_say_what_to_write(string json, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Settings(json)).Message);

    private static AnalysisSettings Settings(string json) =>
        SettingsFile.Parse(json, "settings", new AnalysisSettings());

    private static List<(string, double)> Rates(string text, int codePage) =>
        [
            .. Table
                .Read(
                    (
                        CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)
                    ).GetBytes(text),
                    "table",
                    "channel",
                    "rate"
                )
                .Rows.Select(row => (ContactName.Clean(row.Text("channel")), row.Number("rate"))),
        ];

    private static byte[] Written(Action<TsvWriter> write, params string[] columns)
    {
        using var stream = new MemoryStream();
        using (var table = new TsvWriter(stream, columns))
            write(table);
        return stream.ToArray();
    }
}
