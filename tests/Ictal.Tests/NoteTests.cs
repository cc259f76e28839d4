using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Timeline;

namespace SozMap.Ictal.Tests;

public class NoteTests
{
    [Theory]
    [InlineData(
        MarkKind.Onset,
        "onset TT3|AD1-3 onset|Szr onset|onset TT1, TT2|B'1-2 onset|début A'3|left temporal onset"
    )]
    [InlineData(MarkKind.Onset, "SZonset|sz onset, meds given|onset tt3 during sleep|Seizure No. 2 start|EEG onset")]
    [InlineData(
        MarkKind.Onset,
        "Z ELECTROGRAPHIC ONS|Electrographic sz on|Inizio crisi|inicio de la crisis|aanval begin"
    )]
    [InlineData(MarkKind.Onset, "Początek napadu|POCZATEK NAPADU|Začátek záchvatu|Начало приступа|Kohtauksen alku")]
    [InlineData(
        MarkKind.Onset,
        "Nöbet başlangıcı|NÖBET BAŞLANGICI|癫痫发作开始|發作起始|発作開始|ＳＺ　ＯＮＳＥＴ|발작 시작"
    )]
    [InlineData(
        MarkKind.Mention,
        "Electrographic seizu|pt having a seizure|Seizure with head turning|stim induced seizure"
    )]
    [InlineData(
        MarkKind.Mention,
        "Seizure #3|sz - right arm jerking|non convulsive seizure|crise habituelle|приступ|発作"
    )]
    [InlineData(
        MarkKind.Offset,
        "offset with attenuation|Electrographic sz of|fin de crise|Koniec napadu|Konec záchvatu"
    )]
    [InlineData(MarkKind.Offset, "конец приступа|nöbet sonu|kohtaus loppuu|发作结束|発作終了|Anfallsende")]
    [InlineData(MarkKind.Summary, "Z 3.5MIN SZ|seizure 45 s")]
    [InlineData(MarkKind.Doubt, "@SeizureDetected p=0.9|seizure helmet|mom asks regarding seizure|r/o sz|発作疑い")]
    [InlineData(
        MarkKind.None,
        "@SeizuresProcessed v=2023|Seizure Detection ON|Seizure pads on bed|sin crisis|fausse crise"
    )]
    [InlineData(
        MarkKind.None,
        "brak napadu|нет приступа|nöbet yok|ei kohtausta|无发作|发作间期|発作なし|w/o seizure|Seizure: no"
    )]
    [InlineData(
        MarkKind.None,
        "Patient taking a nap|Sleep onset|N2 onset|onset of sleep|Stim: onset|cond1 onset|DC offset"
    )]
    public void Reviewers_wording_is_read_as_they_mean_it(MarkKind kind, string texts)
    {
        var reader = new NoteReader(new(), ["TT"]);
        Assert.All(texts.Split('|'), text => Assert.Equal(kind, reader.Read(text).Kind));
    }

    [Theory]
    [InlineData("Spell starts", MarkKind.Onset)]
    [InlineData("no spell", MarkKind.None)]
    [InlineData("spelling task", MarkKind.None)]
    [InlineData("PREMIERE MODIF. A1", MarkKind.Onset)]
    [InlineData("back to baseline", MarkKind.Offset)]
    [InlineData("sz onset (drill)", MarkKind.None)]
    public void A_site_adds_its_own_words(string text, MarkKind kind)
    {
        var site = new SiteWords
        {
            Seizure = ["spell"],
            Onset = ["première modif"],
            End = ["back to baseline"],
            Ignore = ["drill"],
        };
        Assert.Equal(kind, new NoteReader(site, []).Read(text).Kind);
    }

    [Fact]
    public void Any_text_is_read_and_no_unknown_word_is_quoted()
    {
        string[] pieces =
        [
            "sz",
            "onset",
            "no",
            "non",
            "Kowalska",
            "KOW1",
            "N",
            "2",
            "-",
            ",",
            "?",
            "@",
            " ",
            " ",
            "発",
            "作",
            "'",
            "s",
        ];
        Gen.Int[0, pieces.Length - 1]
            .Array[0, 12]
            .ForAll(
                drawn =>
                    Assert.DoesNotContain(
                        "kow",
                        new NoteReader(new(), ["KOW"]).Read(string.Concat(drawn.Select(index => pieces[index]))).Words,
                        StringComparison.OrdinalIgnoreCase
                    ),
                3000
            );
    }

    [Fact]
    public void Each_note_that_looks_like_a_seizure_is_listed_with_its_use()
    {
        var timeline = TimelineReader.Read(
            Marked(
                new(10, 0, "Seizure pads on bed"),
                new(50, 0, "lunch"),
                new(90, 0, "onset A1, A2"),
                new(118, 0, "clinical onset"),
                new(140, 0, "offset with attenuation"),
                new(300, 0, "Z 3.5MIN SZ"),
                new(900, 0, "sz?")
            ),
            new(),
            complete: true
        );
        Assert.Equal(new(90, 140), Seizures.Span(Assert.Single(timeline.Seizures), new()));
        Assert.Equal(
            [NoteUse.NoSeizure, NoteUse.Onset, NoteUse.SameSeizure, NoteUse.End, NoteUse.SameSeizure, NoteUse.Doubtful],
            timeline.Notes.Select(note => note.Use)
        );
    }

    [Fact]
    public async Task Info_shows_a_note_whole_and_the_report_only_its_known_words()
    {
        using var folder = new ScratchFolder();
        var bench = Bench.Noise(3, 20, 256);
        bench.Info = bench.Info with { Annotations = [new(5, 0, "Kowalska: seizure drill")] };
        EdfWriter.Write(folder["a.edf"], bench, new());
        File.WriteAllText(folder["site.json"], """{"ictal": {"words": {"ignore": ["drill"]}}}""");

        var info = await Sozmap.RunAsync("info", folder["a.edf"], "--settings", folder["site.json"]);
        await Sozmap.RunAsync("analyze", folder["a.edf"], "--out", folder["out"]);

        Assert.Contains("Kowalska: seizure drill: no seizure", info.Output);
        var report = File.ReadAllText(folder["out/report.html"]);
        Assert.Contains("unclear, and not used", report);
        Assert.DoesNotContain("Kowalska", report);
    }

    [Theory]
    [InlineData("Stim B'1-B'2 50Hz 1.5mA 5s")]
    [InlineData("Stim B1-B2 55 Hz")]
    [InlineData("Stim B1-B2 1Hz 30 sec")]
    [InlineData("Stim train B1-B2")]
    public void A_train_is_no_single_pulse(string train)
    {
        var settings = new PulseSettings { Stimuli = ["Stim"] };
        var found = Stimuli.Find(Marked(new(10, 0, train), new(100, 0, "Stim A1-A2 0.2Hz 1ms 4mA")), settings);
        Assert.Equal("A1-A2 4 mA", Assert.Single(found.Runs).Label);
        Assert.Contains("trains", Assert.Single(found.Warnings));
        var alone = Marked(new Annotation(10, 0, train));
        Assert.Contains("only trains", Assert.Throws<InputException>(() => Stimuli.Find(alone, settings)).Message);
    }

    [Fact]
    public void A_slow_block_that_marks_each_pulse_keeps_them()
    {
        var notes = Marked([
            .. Enumerable.Range(10, 5).Select(second => new Annotation(second, 0, "Stim A1-A2 1Hz 5s")),
        ]);
        Assert.Equal(5, Stimuli.Find(notes, new() { Stimuli = ["Stim"] }).Runs[0].OnsetsSeconds.Count);
    }

    [Fact]
    public void A_trains_stated_length_stays_out_of_interictal_time() =>
        Assert.Equal([new(9, 50)], Stimuli.BusyTime(Marked(new Annotation(10, 0, "Stim B1-B2 1Hz 30s"))[0], new()));

    private static RecordingEntry[] Marked(params Annotation[] notes) =>
        [
            new(
                1,
                "notes",
                Bench.Noise(2, 0.1, 1000).Info with
                {
                    Stretches = [new(new(0, 1000), 0)],
                    Annotations = notes,
                },
                null,
                []
            ),
        ];
}
