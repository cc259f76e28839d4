using SozMap.Methods;
using SozMap.Methods.Staba;
using SozMap.Signal;

namespace SozMap.Detection.Tests;

public class ShortTimeRmsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(25)]
    public void Runs_and_moments_equal_those_of_the_whole_RMS_across_blocks_and_at_the_ends(int window)
    {
        const int Count = 12_000;
        var random = new Random(window);
        var x = Enumerable
            .Range(0, Count)
            .Select(i =>
                (random.NextSingle() - 0.5f)
                * (i is < 40 or (> 2130 and < 2190) or (> 4980 and < 5030) or > Count - 40 ? 30 : 1)
            )
            .ToArray();
        using var band = new Waveform(Scratch.Rent(Count), Count, 2048);
        x.CopyTo(band.Samples);
        float[] plain =
        [
            .. x.Select(
                (_, i) =>
                    MathF.Sqrt(
                        x.Skip(Math.Clamp(i - (window / 2), 0, Count - window))
                            .Take(window)
                            .Average(value => value * value)
                    )
            ),
        ];
        var counted = plain[100..5000].Concat(plain[7000..11_000]).ToList();

        var rms = new ShortTimeRms(band, window, [new(100, 5000), new(7000, 11_000)]);

        var runs = Run.Above(plain, 2, 2, 3);
        Assert.InRange(runs.Count, 4, 100);
        Assert.Equal(runs, rms.Above(2, 3));
        Assert.All(runs, run => Assert.Equal(plain[run.Start..run.End].Max(), rms.Peak(run), 1e-4));
        Assert.Equal(counted.Count, rms.Energy.Count);
        Assert.Equal(counted.Average(), rms.Energy.Mean, 1e-5);
        Assert.Equal(x[100..5000].Concat(x[7000..11_000]).Average(Math.Abs), rms.Samples.Rectified.Mean, 1e-5);
    }
}
