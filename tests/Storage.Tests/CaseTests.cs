using SozMap.Cases;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Pipeline;
using SozMap.Timeline;

namespace SozMap.Storage.Tests;

public sealed class CaseTests : IDisposable
{
    private static readonly CaseRef Patient = CaseBench.Patient;
    private static readonly Annotation[] OnsetAt100 = [new(100, 0, "Seizure onset")];
    private readonly CaseBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Files_in_any_order_give_one_analysis_on_the_stays_clock()
    {
        using var other = new CaseBench();
        foreach (var hour in new[] { 23, 47, 25 })
            await bench.AddAsync(hour);
        await Task.WhenAll(new[] { 47, 25, 23, 25 }.Select(hour => Task.Run(() => other.AddAsync(hour))));

        var report = await bench.SettleAsync();
        Assert.Equal([23 * 3600, 25 * 3600, 47 * 3600], report.Recordings.Select(entry => entry.ClockSeconds.Value));
        Assert.Equal(["Recording 1: hour 23", "Recording 2: hour 25", "Recording 3: hour 47"], report.Warnings);
        Assert.Equal(report.Ref, (await other.SettleAsync()).Ref);
    }

    [Fact]
    public async Task Files_that_come_while_a_report_runs_share_the_next_which_names_the_last()
    {
        for (var hour = 1; hour <= 5; hour++)
            await bench.AddAsync(hour);
        var first = Assert.Single((await bench.ReadAsync()).Reports);

        var report = await bench.SettleAsync();
        Assert.Equal(2, (await bench.Catalog.AnalysesAsync("north", "p1", default)).Count);
        Assert.Equal(
            new(5, first.Analysis),
            await bench.Store.GetJsonAsync<SnapshotNote>(SnapshotNote.Key(report.Ref), default)
        );
        Assert.False(await bench.Reports.IsDueAsync(Patient, default));
    }

    [Fact]
    public async Task A_submission_keeps_its_own_analysis_and_repeating_a_part_leaves_the_case_alone()
    {
        var first = await bench.Intake.SubmitAsync(await bench.FileAsync(1), default);
        Assert.Equal(first, (await bench.SettleAsync()).Ref);
        var second = await bench.Intake.SubmitAsync(await bench.FileAsync(2), default);
        Assert.Single((await bench.Analyses.GetAsync(second, default)).Recordings);
        var whole = await bench.SettleAsync();
        Assert.Equal(2, whole.Recordings.Count);

        await bench.Intake.SubmitAsync(
            await bench.FileAsync(1, new() { Time = new() { SegmentSeconds = 7 } }),
            default
        );
        Assert.Equal(whole.Ref, (await bench.SettleAsync()).Ref);
    }

    [Fact]
    public async Task A_report_that_could_not_be_queued_is_started_later()
    {
        bench.IsBrokerDown = true;
        await Assert.ThrowsAsync<TimeoutException>(() => bench.AddAsync(1));
        Assert.True((await bench.ReadAsync()).IsBehind);
        bench.IsBrokerDown = false;
        Assert.Single((await bench.SettleAsync()).Recordings);
    }

    [Fact]
    public async Task A_grown_file_replaces_itself_and_the_same_hour_of_another_day_does_not()
    {
        await bench.AddAsync(1);
        await bench.AddAsync(25);
        await bench.Intake.AddAsync(await bench.FileAsync(1, seconds: 500), default);
        await bench.AddAsync(1);
        Assert.Equal([500, 300], (await bench.SettleAsync()).Recordings.Select(entry => entry.Info.Seconds));
    }

    [Fact]
    public async Task Choices_outlast_later_files_and_seconds_stay_with_their_recording()
    {
        AnalysisSettings chosen = new()
        {
            Time = new() { Exclude = ["10-20", "22:00-06:00"] },
            Ictal = new() { Seizures = ["150-170=focal"] },
            Statistics = new() { Resected = ["A1"] },
            Stay = new() { Aliases = ["X=A"] },
        };
        await bench.AddAsync(12, chosen, OnsetAt100);
        await bench.AddAsync(9, new() { Stay = new() { Aliases = ["Y=B"] } }, OnsetAt100);

        var settings = (await bench.SettleAsync()).Settings;
        Assert.Equal(["22:00-06:00", "2:10-20"], settings.Time.Exclude);
        Assert.Equal(["A1"], settings.Statistics.Resected);
        Assert.Equal(["X=A", "Y=B"], settings.Stay.Aliases);
        Assert.Equal(["1:100", "2:150"], await bench.OnsetsAsync());
    }

    [Fact]
    public async Task Another_persons_file_is_refused_unless_overruled()
    {
        await bench.AddAsync(1);
        var stranger = await bench.FileAsync(2, person: "bob");
        var refusal = await Assert.ThrowsAsync<InputException>(() => bench.Intake.SubmitAsync(stranger, default));
        Assert.Contains("another person", refusal.Message);
        Assert.Single((await bench.SettleAsync()).Recordings);

        await bench.Intake.AddAsync(
            stranger with
            {
                Settings = new() { Stay = new() { SamePatient = true } },
            },
            default
        );
        Assert.Equal(2, (await bench.SettleAsync()).Recordings.Count);
    }

    [Fact]
    public async Task A_withdrawn_file_takes_its_settings_along_and_stays_out_until_it_is_restored()
    {
        AnalysisSettings wrong = new() { Statistics = new() { Soz = ["Z9"] } };
        await bench.AddAsync(1);
        var before = await bench.SettleAsync();
        await bench.AddAsync(2, wrong);
        var with = await bench.SettleAsync();

        Assert.True(await bench.Intake.WithdrawAsync(Patient, new("h2-300", true, "wrong bed"), "Kim", default));
        await bench.AddAsync(2, wrong);
        Assert.Equal(before.Ref, (await bench.SettleAsync()).Ref);
        Assert.True(await bench.Catalog.IsFinishedAsync(with.Ref, default));
        Assert.Equal("Kim", (await bench.ReadAsync()).Recordings[1].WithdrawnBy.By);

        await bench.Intake.WithdrawAsync(Patient, new("h2-300", false, ""), "Kim", default);
        Assert.Equal(with.Ref, (await bench.SettleAsync()).Ref);
        Assert.False(await bench.Intake.WithdrawAsync(Patient, new("none", true, "typo"), "Kim", default));
    }

    [Fact]
    public async Task A_seizure_keeps_its_id_and_history_through_moves_an_earlier_file_and_a_new_analysis()
    {
        await bench.AddAsync(5, notes: OnsetAt100);
        await bench.SettleAsync();
        var id = Assert.Single(await bench.Seizures.ListAsync(await bench.ReadAsync(), default)).Id;
        await bench.Seizures.MoveAsync(Patient, id, place => place with { OnsetSeconds = 92.5 }, "Kim", default);
        await bench.AddAsync(2);
        await bench.Seizures.AddAsync(Patient, new("h2-300", 200, 230, null), "Lee", default);
        Assert.Equal(["1:200", "2:92.5"], await bench.OnsetsAsync());

        // Analysing the report again copies its marks into settings.
        var report = await bench.SettleAsync();
        var again = report.Settings with { Time = new() { SegmentSeconds = 60 } };
        await bench.Intake.SubmitAsync(new AnalysisRequest("north", "p1", again, report.Recordings, []), default);
        await bench.Seizures.DecideAsync(Patient, id, isSeizure: false, "Lee", default);
        Assert.Equal(["1:200"], await bench.OnsetsAsync());

        var seizures = await bench.Seizures.ListAsync(await bench.ReadAsync(), default);
        var history = seizures.Single(seizure => seizure.Id == id).Mark.History;
        Assert.Equal(2, seizures.Count);
        Assert.Equal(["Kim Move", "Lee Reject"], history.Select(step => $"{step.By} {step.Change.Action}"));
    }

    [Theory]
    [InlineData("h1-300", 300, null)]
    [InlineData("h1-300", -1, null)]
    [InlineData("h1-300", double.NaN, null)]
    [InlineData("h1-300", 100, 90.0)]
    [InlineData("other", 100, null)]
    public async Task A_seizure_outside_the_recorded_time_is_refused(string recording, double onset, double? end)
    {
        await bench.AddAsync(1);
        await Assert.ThrowsAsync<InputException>(() =>
            bench.Seizures.AddAsync(Patient, new(recording, onset, end, null), "Kim", default)
        );
        Assert.Empty((await bench.ReadAsync()).Marks);
    }

    [Fact]
    public async Task A_detected_candidate_is_dropped_when_rejected_and_counts_when_confirmed()
    {
        var recordings = (await bench.FileAsync(1, seconds: 900)).Recordings;
        TimelineInterval[] found =
        [
            new(IntervalKind.Candidate, IntervalSource.Survey, 1, new(103, 130)),
            new(IntervalKind.Candidate, IntervalSource.Survey, 1, new(400, 430)),
            new(IntervalKind.Candidate, IntervalSource.Survey, 1, new(800, 830)),
        ];
        AnalysisSettings decided = new()
        {
            Ictal = new() { Rejected = ["100"], Confirmed = ["395-430"] },
        };
        var seizures = TimelineReader.Read(recordings, decided, complete: true, new(found, [])).Seizures;
        Assert.Equal(["395 Option", "800 Detected"], seizures.Select(one => $"{one.OnsetSeconds} {one.Source}"));
    }

    [Fact]
    public async Task Analyses_from_before_cases_open_as_one_without_any_work()
    {
        foreach (var hour in new[] { 3, 1 })
        {
            var entry = (await bench.FileAsync(hour)).Recordings[0] with { Origin = null };
            var analysis = Planner.Create("north", "p1", new(), [entry], []);
            await bench.Analyses.PutAsync(analysis, default);
            await bench.Catalog.AddAsync(analysis.Ref, default);
            await bench.Store.PutJsonAsync<string[]>(Keys.ResultIndex(analysis.Ref), [], default);
        }
        var keys = await bench.Store.NamesAsync("", default);
        Assert.Equal(2, (await bench.ReadAsync()).Recordings.Count);
        await bench.Reports.UpdateDueAsync((_, error) => throw error, default);
        Assert.Equal(keys, await bench.Store.NamesAsync("", default));

        await bench.Reports.RequestAsync(Patient, default);
        Assert.Equal(["h3-300", "h1-300"], (await bench.SettleAsync()).Recordings.Select(entry => entry.Id));
    }

    [Fact]
    public async Task A_report_says_what_retention_took_and_without_any_samples_the_case_says_so()
    {
        await bench.AddAsync(1);
        await bench.SettleAsync();
        await bench.Erasure.RemoveSamplesAsync("north", DateTimeOffset.MaxValue, default);
        await bench.AddAsync(2);
        var report = await bench.SettleAsync();
        Assert.Equal("h2-300", Assert.Single(report.Recordings).Id);
        Assert.Contains(report.Warnings, warning => warning.StartsWith("Retention", StringComparison.Ordinal));

        await bench.Intake.WithdrawAsync(Patient, new("h2-300", true, "wrong bed"), "Kim", default);
        Assert.Equal(AnalysisState.Failed, (await bench.Reports.StatusAsync(await bench.ReadAsync(), default)).State);
    }

    [Fact]
    public async Task Erasure_leaves_nothing_of_a_case_and_the_pseudonym_starts_afresh()
    {
        await bench.AddAsync(1);
        await bench.AddAsync(2);
        await bench.Seizures.AddAsync(Patient, new("h1-300", 100, null, null), "Kim", default);

        await bench.Erasure.ErasePatientAsync("north", "p1", default);
        await bench.Reports.UpdateDueAsync((_, error) => throw error, default);
        Assert.Empty((await bench.ReadAsync()).Recordings);
        Assert.DoesNotContain(await bench.Store.NamesAsync("", default), key =>
            key.Contains("north", StringComparison.Ordinal)
        );

        await bench.Intake.AddAsync(await bench.FileAsync(7, person: "bob"), default);
        Assert.Equal("h7-300", Assert.Single((await bench.SettleAsync()).Recordings).Id);
        Assert.Empty((await bench.ReadAsync()).Marks);
    }
}
