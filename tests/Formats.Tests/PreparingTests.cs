using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Methods.Meg;

namespace SozMap.Formats.Tests;

public sealed class PreparingTests
{
    [Theory]
    [InlineData(2048, 512, 230, 1)]
    [InlineData(2048, 512, 257, 0)]
    [InlineData(2000, 2048, 890, 1)]
    [InlineData(999.4121, 500, 100, 1)]
    [InlineData(256, 1000, 110, 1)]
    public void Resampling_keeps_a_tone_in_phase_or_removes_it(double fromHz, double toHz, double toneHz, double gain)
    {
        using var resampled = new Resampled(
            Planted.Of(1, fromHz, 4, (_, sample) => Math.Sin(Math.Tau * toneHz * sample / fromHz)),
            toHz
        );
        var values = resampled.ReadPhysical(0, new(1, 3));
        Assert.Equal(2 * toHz, values.Length);
        Assert.All(values.Index(), value =>
            Assert.Equal(gain * Math.Sin(Math.Tau * toneHz * (1 + (value.Index / toHz))), value.Item, 5e-4)
        );
    }

    [Fact]
    public void Resampling_does_not_reach_across_a_gap()
    {
        using var resampled = new Resampled(
            Planted.Of(1, 256, 4, (_, sample) => sample < 512 ? 100 : -100).With(_ => Planted.Paused(1).Info),
            100
        );
        Assert.All(resampled.ReadPhysical(0).Index(), value =>
            Assert.Equal(value.Index < 200 ? 100 : -100, value.Item, 1e-3)
        );
    }

    [Fact]
    public void An_excerpt_moves_samples_gaps_and_notes_together()
    {
        var source = Planted.Paused();
        using var excerpt = new Excerpt(source, ChannelChoice.Picked(source.Info, ["a3", "A 01"]), new(1.5, 12.625));
        Assert.Equal([new(new(0, 0.5), 0), new(new(10.5, 11.125), 0.5)], excerpt.Info.Stretches);
        Assert.Equal([new(11, 0.125, "seizure")], excerpt.Info.Annotations);
        Assert.Equal(
            Enumerable.Range(384, 288).Select(sample => (float)Planted.Pattern(2, sample)),
            excerpt.ReadPhysical(0)
        );
        Assert.Throws<InputException>(() => new Excerpt(source, ChannelChoice.All(source.Info), new(3, 11)));
    }

    [Fact]
    public void Renames_swap_and_retype_but_never_collide()
    {
        using var folder = new ScratchFolder();
        var info = Planted.Paused().Info;
        File.WriteAllText(folder["a.csv"], "Old;New;Type\nA1;A2\nA2;A1\nA3;heart;ecg\n");
        var renamed = ChannelChoice.Sorted(ChannelChoice.Renamed(info, folder["a.csv"]));
        Assert.Equal(
            [(1, "A1", true), (0, "A2", true), (2, "heart", false)],
            renamed.Select(entry => (entry.Input, entry.Channel.Name, entry.Channel.IsBrain))
        );
        File.WriteAllText(folder["a.csv"], "old,new\nA1,\n");
        Assert.Contains(
            "no new name",
            Assert.Throws<InputException>(() => ChannelChoice.Renamed(info, folder["a.csv"])).Message
        );
        File.WriteAllText(folder["a.csv"], "old,new\nA1,A2\n");
        Assert.Contains(
            "line 2: two channels",
            Assert.Throws<InputException>(() => ChannelChoice.Renamed(info, folder["a.csv"])).Message
        );
    }

    [Fact]
    public void Tones_correlate_as_the_cosine_of_their_phase_difference()
    {
        double[] phases = [2, 0, 0.3, 0.6, Math.PI, 0.1];
        var found = SourceCorrelation.Of(
            Planted.Of(6, 256, 4, (channel, sample) => 5000 + Math.Sin((Math.Tau * sample / 32) + phases[channel])),
            default
        );
        Assert.All(Enumerable.Range(0, 36), cell =>
            Assert.Equal(Math.Cos(phases[cell / 6] - phases[cell % 6]), found.Values[cell / 6][cell % 6], 1e-3)
        );
        Assert.Equal((1, 3), found.LongestRun(5, 0.7));
        Assert.Equal((4, 1), found.LongestRun(4, 0.7));
        Assert.Equal(
            0.5,
            SourceCorrelation
                .Mean([
                    new(
                        ["a"],
                        [
                            [0.25],
                        ]
                    ),
                    new(
                        ["a"],
                        [
                            [0.75],
                        ]
                    ),
                    new(
                        ["a"],
                        [
                            [double.NaN],
                        ]
                    ),
                ])
                .Values[0][0]
        );
    }
}
