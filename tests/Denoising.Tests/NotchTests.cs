using SozMap.Contracts.Settings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Denoising.Tests;

public class NotchTests
{
    [Theory]
    [InlineData(50)]
    [InlineData(60)]
    public async Task Tones_are_found_with_their_power_and_removed_up_to_the_ends(double mainsHz)
    {
        var bench = Bench.Noise(2, 60, 2000);
        var clean = Bench.Noise(2, 60, 2000);
        (double Hz, double Uv)[] tones = [(mainsHz + 0.02, 40), (137.3, 8), ((3 * mainsHz) + 0.06, 12)];
        foreach (var (hz, uv) in tones)
            bench.Tone(0, 0, 60, hz, uv);

        var plan = await bench.CleanAsync();

        Assert.Equal(mainsHz, plan.MainsHz);
        Assert.Empty(plan.Channels[1].Notches);
        Assert.Equal([true, false, true], plan.Channels[0].Notches.Select(notch => notch.IsMains));
        foreach (var (tone, notch) in tones.Zip(plan.Channels[0].Notches))
        {
            Assert.Equal(tone.Hz, notch.FrequencyHz, 0.02);
            Assert.Equal(1, notch.Power / (tone.Uv * tone.Uv / 2), 0.1);
            Assert.InRange(notch.WidthHz, 0.2, 2);
        }

        // The same notches on the signal without tones show what of the tones is left.
        using CleanSegment with = CleanSegment.Read(bench, plan, bench.Whole()),
            without = CleanSegment.Read(clean, plan, clean.Whole());
        var band = new Butterworth(80, 250, 4);
        Assert.InRange(with.Clean(0, band).Zip(without.Clean(0, band), (a, b) => Math.Abs(a - b)).Max(), 0, 1);
    }

    [Fact]
    public async Task Clean_channels_get_no_notch_and_no_mains()
    {
        var plan = await Bench.Noise(16, 120, 1024).CleanAsync();

        Assert.Null(plan.MainsHz);
        Assert.All(plan.Channels, channel => Assert.Empty(channel.Notches));
    }

    [Fact]
    public async Task A_mains_frequency_that_the_signal_contradicts_is_warned_of()
    {
        var bench = Bench.Noise(2, 30, 1000);
        bench.Tone(0, 0, 30, 60, 30);

        Assert.Contains(
            "shows 60 Hz",
            Assert.Single((await bench.CleanAsync(new() { Montage = MontageKind.None, MainsHz = 50 })).Warnings)
        );
    }
}
