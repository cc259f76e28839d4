using SozMap.Contracts.Settings;

namespace SozMap.Denoising.Tests;

public class QualityTests
{
    [Fact]
    public async Task Faulty_contacts_are_bad_with_their_reason_and_a_loud_one_is_only_doubted()
    {
        var bench = Bench.Noise(14, 20, 1024);
        var random = new Random(1);
        Array.Fill(bench.Traces[0], 7);
        Array.Fill(bench.Traces[1], float.NaN);
        bench.Traces[2] = [.. bench.Traces[2].Select(value => Math.Clamp(value * 20, -600, 600))];
        bench.Tone(3, 0, 20, 50, 1500);
        bench.Tone(3, 0, 20, 150, 600);
        bench.Add(4, 0, 20, _ => 2000 * (random.NextDouble() - 0.5));
        bench.Traces[5] = [.. bench.Traces[5].Select(value => value * 30)];

        var plan = await bench.CleanAsync();

        Assert.Equal(
            ["flat", "flat", "saturated", "disconnected (mains only)", "disconnected (noise only)", .. new string[9]],
            plan.Channels.Select(channel => channel.BadReason)
        );
        Assert.Contains("louder", plan.Channels[5].Caution);
        Assert.All(Enumerable.Range(1, 5), number =>
            Assert.Contains(plan.Warnings, warning => warning.StartsWith($"A{number} ", StringComparison.Ordinal))
        );
        Assert.Contains("Kept, though far louder than most contacts: A6.", plan.Warnings);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(3000f)]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    public async Task A_dead_stretch_is_left_out_of_a_good_contact(float value)
    {
        var bench = Bench.Noise(3, 100, 256);
        bench.Traces[1].AsSpan(10 * 256, 3 * 256).Fill(value);

        var channel = (await bench.CleanAsync()).Channels[1];

        Assert.Null(channel.BadReason);
        Assert.Equal(new(9.5, 13.5), Assert.Single(channel.Dead));
        Assert.Equal(96, channel.LiveSeconds(bench.Whole()), 6);
    }

    [Fact]
    public async Task Bridged_contacts_give_a_bad_channel()
    {
        var bench = Bench.Noise(3, 10, 512);
        bench.Traces[1] = bench.Traces[0];

        Assert.Equal(
            [false, true],
            (await bench.CleanAsync(new() { Montage = MontageKind.Bipolar })).Channels.Select(channel => channel.IsGood)
        );
    }
}
