using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SozMap.Web.Tests.Api;

[Collection(nameof(Clinic))]
public sealed partial class ReviewTests(Clinic clinic)
{
    [Fact]
    public async Task A_reviewer_is_sent_no_channel_no_time_no_patient_and_nobody_elses_verdict()
    {
        var review = await clinic.ReviewAsync(5);
        using var first = await clinic.CallerAsync("north:reviewer");
        using var second = await clinic.CallerAsync("north:reviewer");
        await first.PostAsync($"{review}/verdicts", new[] { Verdict(0, "accept", 1) });
        foreach (
            var path in new[]
            {
                "/api/sites/north/reviews",
                review,
                $"{review}/events/0",
                $"{review}/events/0/channels",
            }
        )
            Assert.DoesNotMatch(
                $@"[ABC]\d-[ABC]\d|P-1|onset|recording|accept|{first.Login}",
                Signals().Replace((await second.GetAsync(path)).ToJsonString(), "")
            );
    }

    [Fact]
    public async Task The_latest_verdict_holds_in_whatever_order_they_arrive_and_handing_in_ends_it()
    {
        var review = await clinic.ReviewAsync(5);
        using var reviewer = await clinic.CallerAsync("north:clinician");
        foreach (var verdict in new[] { Verdict(0, "reject", 20), Verdict(0, "accept", 9), Verdict(0, "reject", 20) })
            await reviewer.PostAsync($"{review}/verdicts", new[] { verdict });
        await Caller.RefusalAsync(
            400,
            reviewer.SendAsync("POST", $"{review}/verdicts", new[] { Verdict(5, "accept", 21) })
        );
        Assert.Contains(
            "Hand in your review first",
            await Caller.RefusalAsync(409, reviewer.Http.GetAsync($"{review}/outcome"))
        );

        await reviewer.PostAsync($"{review}/hand-in", new { at = 30 });
        await reviewer.PostAsync($"{review}/verdicts", new[] { Verdict(1, "accept", 25) });
        await Caller.RefusalAsync(
            409,
            reviewer.SendAsync("POST", $"{review}/verdicts", new[] { Verdict(0, "accept", 31) })
        );
        Assert.Equal(
            ["reject", "accept"],
            (await reviewer.GetAsync(review))["verdicts"].AsArray().Select(verdict => (string)verdict["call"])
        );
        Assert.Equal(0, (int)(await reviewer.GetAsync($"{review}/outcome"))["judged"]);
    }

    [Fact]
    public async Task Confirming_every_event_gives_the_automatic_rates_and_areas_and_a_mark_by_hand_adds_to_them()
    {
        var review = await clinic.ReviewAsync(null);
        var events = (int)(await clinic.Clinician.GetAsync(review))["events"];
        using var first = await clinic.CallerAsync("north:reviewer");
        using var second = await clinic.CallerAsync("north:reviewer");
        foreach (var reviewer in new[] { first, second })
            await reviewer.PostAsync(
                $"{review}/verdicts",
                Enumerable.Range(0, events).Select(item => Verdict(item, "accept", 1))
            );
        var outcome = await clinic.Clinician.GetAsync($"{review}/outcome");
        Assert.Null(outcome["agreement"][0]["kappa"]);
        Assert.All(outcome["channels"].AsArray(), channel =>
            Assert.Equal((double)channel["automatic_per_minute"], (double)channel["confirmed_per_minute"], 6)
        );
        Assert.All(outcome["areas"].AsArray(), area =>
            Assert.Equal(area["automatic"].ToJsonString(), area["confirmed"].ToJsonString())
        );
        Assert.NotEmpty(outcome["areas"][0]["confirmed"].AsArray());

        var item = -1;
        var rows = default(JsonNode);
        while (rows is null || rows[0]["marks"].AsArray().Any(mark => (double)mark["from"] < 0.3))
            rows = await first.GetAsync($"{review}/events/{++item}/channels");
        Assert.Equal(
            events,
            (int)
                (
                    await first.PostAsync(
                        $"{review}/events/{item}/missed",
                        new
                        {
                            row = 0,
                            type = "ripple",
                            from = 0.20,
                            to = 0.25,
                            at = 2,
                        }
                    )
                )["item"]
        );
        Assert.Equal(events, (int)(await clinic.Clinician.GetAsync($"{review}/outcome"))["confirmed"]);
        Assert.Equal(
            events,
            (int)
                (
                    await second.PostAsync(
                        $"{review}/events/{item}/missed",
                        new
                        {
                            row = 0,
                            type = "ripple",
                            from = 0.22,
                            to = 0.28,
                            at = 2,
                        }
                    )
                )["item"]
        );
        Assert.Equal(
            1,
            (await clinic.Clinician.GetAsync($"{review}/outcome"))["channels"]
                .AsArray()
                .Sum(channel => (int)channel["marked"])
        );
        Assert.Single((await clinic.Clinician.Http.GetStringAsync($"{review}/outcome.tsv")).Split('\n'), line =>
            line.EndsWith("yes\tyes", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_sample_gives_an_estimate_for_each_channel_that_it_reached()
    {
        var review = await clinic.ReviewAsync(20);
        using var first = await clinic.CallerAsync("north:reviewer");
        using var second = await clinic.CallerAsync("north:reviewer");
        await first.PostAsync($"{review}/verdicts", Enumerable.Range(0, 20).Select(item => Verdict(item, "accept", 1)));
        await second.PostAsync(
            $"{review}/verdicts",
            Enumerable.Range(0, 20).Select(item => Verdict(item, item < 5 ? "accept" : "artefact", 1))
        );
        var channels = (await clinic.Clinician.GetAsync($"{review}/outcome"))["channels"].AsArray();
        Assert.Equal((20, 5), (channels.Sum(one => (int)one["judged"]), channels.Sum(one => (int)one["confirmed"])));
        Assert.All(channels, one =>
            Assert.Equal(
                (int)one["judged"] == 0
                    ? -1
                    : (double)one["automatic_per_minute"] * (int)one["confirmed"] / (int)one["judged"],
                (double?)one["estimated_per_minute"] ?? -1,
                6
            )
        );
    }

    private static object Verdict(int item, string call, long at) =>
        new
        {
            item,
            call,
            at,
        };

    [GeneratedRegex("\"steps\":\"[^\"]*\"")]
    private static partial Regex Signals();
}
