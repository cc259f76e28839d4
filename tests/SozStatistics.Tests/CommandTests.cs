using System.Globalization;
using System.Xml.Linq;
using SozMap.Formats;
using SozMap.Simulation;

namespace SozMap.SozStatistics.Tests;

/// <summary>`soz` and `cohort`, as a user runs them.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Rates = "channel\trate\nA1\t20\nA2\t18.5\nA3\t1\nA4\t2\nA5\t0\nA6\tn/a\n";
    private readonly ScratchFolder folder = new();

    [SharedFact]
    public async Task Cohort_reproduces_the_sound_rows_of_Quitadamo_2018()
    {
        await RunAsync("cohort", SharedData.PathOf("epinetlab-tables.tsv"));
        var found = Rows("patients.tsv");
        var sound = Sozmap
            .Table(SharedData.PathOf("."), "epinetlab-tables.tsv")
            .FindAll(row => row["misprinted"] == "no");
        Assert.Equal(45, sound.Count);
        foreach (var printed in sound)
        {
            var row = found.Single(row =>
                row["patient"] == printed["patient"]
                && row["rule"] == printed["rule"]
                && row["marker"] == printed["epochs"]
            );
            foreach (var measure in printed.Keys.Where(key => key.StartsWith('s')))
                Assert.Equal(Number(printed[measure]), 100 * Number(row[measure]), 0.006);
        }
        Assert.Equal(0.8603, Number(Row("means.tsv", "all", "peri-ictal", "k-means", "specificity")["mean"]), 4);
    }

    [SharedFact]
    public async Task On_the_Zurich_cohort_the_figures_are_SciPys()
    {
        await RunAsync("cohort", SharedData.PathOf("zurich-cohort.tsv"));
        var fast = Row("means.tsv", "seizure-free", "fast_ripple", "auc");
        Assert.Equal(
            ("13", "0.727666", "0.592633", "0.862698"),
            (fast["patients"], fast["mean"], fast["low"], fast["high"])
        );
        Assert.Equal("0.50608", Row("means.tsv", "seizure-free", "ripple", "auc")["mean"]);
        Assert.Equal("0.0266113", Row("tests.tsv", "seizure-free", "auc", "ripple vs fast_ripple")["p"]);
    }

    [Fact]
    public async Task Results_of_soz_pool_over_sites_with_their_outcomes()
    {
        var table = Write("rates.csv", Rates.Replace('\t', ';').Replace('.', ','));
        foreach (
            var (patient, resected) in new[] { ("north/p1", "A1,A2"), ("north/p2", "A1,A2,A3"), ("south/p1", "A1,A4") }
        )
            Assert.Equal(
                0,
                (await Sozmap.RunAsync("soz", table, "--resected", resected, "--out", folder[$"study/{patient}"])).Code
            );
        await RunAsync(
            "cohort",
            folder["study"],
            "--patients",
            Write("outcomes.csv", "participant_id,site,engel\np1,north,IA\np2,north,1b\np1,south,III\n")
        );

        var south = Row("patients.tsv", "south/p1", "k-means");
        Assert.Equal(
            "south no 1 2 1 1 0.833333 no",
            string.Join(
                ' ',
                new[] { "site", "seizure_free", "tp", "tn", "fp", "fn", "auc", "area_resected" }.Select(column =>
                    south[column]
                )
            )
        );
        var outcome = Row("outcomes.tsv", "k-means");
        Assert.Equal(("2", "1", "0.333333"), (outcome["tp"], outcome["tn"], outcome["p"]));
        Assert.Equal("site north vs site south", Row("tests.tsv", "sites", "auc")["compared"]);
    }

    [Fact]
    public async Task An_analysis_is_scored_in_its_report_and_pools_with_the_same_counts()
    {
        using var patient = new SimulatedPatient(
            new()
            {
                Seconds = 120,
                RateHz = 1024,
                Electrodes = 2,
            }
        );
        EdfWriter.Write(folder["patient.edf"], patient);
        var analysed = await Sozmap.RunAsync(
            "analyze",
            folder["patient.edf"],
            "--soz",
            string.Join(',', patient.FocusChannels),
            "--resected",
            "B1",
            "--out",
            folder["p1"]
        );
        Assert.True(analysed.Code == 0, analysed.Errors);
        var sections = XDocument
            .Load(folder["p1/report.html"])
            .Descendants("section")
            .Select(section => section.Attribute("id").Value);
        Assert.Superset(new HashSet<string> { "agreement", "against-soz", "against-resection" }, sections.ToHashSet());

        await RunAsync("cohort", folder["p1"]);
        static string Counts(Dictionary<string, string> row) =>
            string.Join(' ', new[] { "marker", "rule", "tp", "tn", "fp", "fn", "auc" }.Select(column => row[column]));
        Assert.Equal(Sozmap.Table(folder["p1"], "areas.tsv").Select(Counts), Rows("patients.tsv").Select(Counts));
        Assert.InRange(Number(Row("patients.tsv", "score", "k-means")["auc"]), 0.95, 1);
    }

    [Fact]
    public async Task Macro_and_micro_contacts_are_compared_apart_and_names_stay_text()
    {
        var channels = Enumerable
            .Range(1, 8)
            .Select(i => $"=<b>p\t{(i > 4 ? "m" : "A")}{i}\t{(i % 4 is 1 or 2 ? "x" : "")}\t{60 - i}\t41\n");
        var sizes = Enumerable.Range(1, 8).Select(i => i > 4 ? $"m{i}\t0.003\n" : $"A{i}\t8.88\n");
        await RunAsync(
            "cohort",
            Write("channels.tsv", $"patient\tchannel\tsoz\t<i>hfo\tonset age\n{string.Concat(channels)}"),
            "--electrodes",
            Write("electrodes.tsv", $"name\tsize\n{string.Concat(sizes)}")
        );

        // Of the 2520 ways to deal eight ranks into four pairs, 24 keep the pairs apart.
        Assert.Equal("0.00952381", Row("tests.tsv", "kruskal-wallis")["p"]);
        Assert.Equal("0.0285714", Row("tests.tsv", "macro vs micro")["p"]);
        Assert.All(Rows("patients.tsv"), row => Assert.Equal(("'=<b>p", "<i>hfo"), (row["patient"], row["marker"])));
        Assert.DoesNotContain(XDocument.Load(folder["out/report.html"]).Descendants(), element =>
            element.Name.LocalName is "b" or "i"
        );
    }

    [Fact]
    public async Task A_rule_is_known_however_it_is_written_and_a_stray_name_is_pointed_out()
    {
        var outcome = await RunAsync(
            "cohort",
            Write(
                "counts.csv",
                "patient,rule,tp,tn,fp,fn\np1,K means,1,9,0,1\np2,k-means.,2,9,0,0\np2,tuckey,1,9,0,1\n"
            )
        );
        Assert.Equal("0.75", Row("means.tsv", "k-means", "sensitivity")["mean"]);
        Assert.Contains("Not all 2 patients have tuckey (1)", outcome.Errors);
    }

    [Fact]
    public async Task Rates_that_are_all_zero_give_a_warning_and_no_area()
    {
        var outcome = await RunAsync("soz", Write("rates.tsv", "channel\trate\nA1\t0\nA2\t0\n"), "--soz", "A1,A2");
        Assert.Contains("All rates are zero", outcome.Errors);
        Assert.All(Rows("areas.tsv"), row =>
            Assert.Equal(("n/a", "n/a", "n/a", "2"), (row["channels"], row["auc"], row["specificity"], row["fn"]))
        );
    }

    [Theory]
    [InlineData("soz", Rates, "--soz AA1", "Did you mean 'A1'?")]
    [InlineData("soz", Rates + "a01\t3\n", "", "line 8: the channel a1 is on line 2 too")]
    [InlineData("soz", Rates + "A7\t-3\n", "", "line 8: the rate is -3")]
    [InlineData("soz", "channel\trate\n", "", "no rows")]
    [InlineData("cohort", "patient\trule\ttp\ttn\tfp\n1\tkde\t1\t2\t3\n", "", "no column 'fn'")]
    [InlineData(
        "cohort",
        "patient\trule\ttp\ttn\tfp\tfn\n1\tkde\t1\t2\t3\t4\n1\tKDE\t1\t2\t3\t4\n",
        "",
        "on line 2 too"
    )]
    [InlineData("cohort", "patient\tchannel\trate\n1\tA1\t2\n1\tA2\t3\n", "", "No patient has an SOZ")]
    [InlineData(
        "cohort",
        "patient\tchannel\tsoz\trate\n1\tA1\tyes\t2\n1\tA2\tno\t3\n1\tA3\tno\thigh\n",
        "",
        "line 4: 'rate' is 'high'"
    )]
    [InlineData(
        "cohort",
        "patient\tchannel\tsoz\trate\n1\tA1\tyes\t2\n1\tA2\tno\t3\n",
        "--markers rat",
        "Did you mean 'rate'?"
    )]
    public async Task Bad_input_is_refused_with_its_cause(string command, string table, string options, string cause)
    {
        var outcome = await Sozmap.RunAsync([
            command,
            Write("table.tsv", table),
            "--out",
            folder["out"],
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
        Assert.Equal((2, false), (outcome.Code, Directory.Exists(folder["out"])));
        Assert.Contains(cause, outcome.Errors);
    }

    [Fact]
    public async Task Results_never_replace_their_input()
    {
        var outcome = await Sozmap.RunAsync("soz", Write("markers.tsv", Rates), "--out", folder.Root);
        Assert.Equal((2, Rates), (outcome.Code, File.ReadAllText(folder["markers.tsv"])));
    }

    public void Dispose() => folder.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string Write(string name, string text)
    {
        File.WriteAllText(folder[name], text);
        return folder[name];
    }

    private async Task<Outcome> RunAsync(params string[] words)
    {
        var outcome = await Sozmap.RunAsync([.. words, "--out", folder["out"]]);
        Assert.True(outcome.Code == 0, outcome.Errors);
        return outcome;
    }

    private List<Dictionary<string, string>> Rows(string table) => Sozmap.Table(folder["out"], table);

    private Dictionary<string, string> Row(string table, params string[] cells) =>
        Rows(table).Single(row => cells.All(row.ContainsValue));
}
