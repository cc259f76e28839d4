using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Traces;

namespace SozMap.Denoising.Tests;

public class MontageTests
{
    [Theory]
    [InlineData("A2 A10 A1 A9 A'1 A'2", "A1-A2 A9-A10 A'1-A'2")]
    [InlineData("A1 A2 A4 A5 A7", "A1-A2 A4-A5")]
    [InlineData("X1 Y1", "X1 Y1")]
    public void Neighbours_pair_by_number_and_never_across_a_missing_contact(string contacts, string channels) =>
        Assert.Equal(
            channels.Split(' '),
            Cleaner.MontageOnly(Named(contacts.Split(' ')), new()).Channels.Select(channel => channel.Name)
        );

    [Fact]
    public void A_contact_without_a_neighbour_is_named() =>
        Assert.Contains("A7", Assert.Single(Cleaner.MontageOnly(Named("A1", "A2", "A7"), new()).Warnings));

    [Fact]
    public void A_long_electrode_is_averaged_as_a_grid_beside_a_paired_shaft()
    {
        var plan = Cleaner.MontageOnly(
            Named([.. Enumerable.Range(1, 24).Select(number => $"G{number}"), "D1", "D2"]),
            new()
        );

        Assert.Equal(["D1-D2", "G1", "G2"], plan.Channels.Take(3).Select(channel => channel.Name));
        Assert.Equal(Enumerable.Range(0, 24), plan.References[plan.Channels[1].Reference.Value]);
    }

    [Fact]
    public void A_bipolar_grid_does_not_pair_across_the_end_of_a_row() =>
        Assert.Equal(
            ["G1-G2", "G3-G4"],
            Cleaner
                .MontageOnly(Named("G1", "G2", "G3", "G4"), new() { Montage = MontageKind.Bipolar, Grid = new(2, 2) })
                .Channels.Select(channel => channel.Name)
        );

    [Fact]
    public void A_grid_that_does_not_fit_is_refused_with_both_counts() =>
        Assert.Contains(
            "has 20 contacts, but the recording has 3",
            Assert
                .Throws<InputException>(() => Cleaner.MontageOnly(Named("G1", "G2", "G3"), new() { Grid = new(4, 5) }))
                .Message
        );

    [Fact]
    public void A_mistyped_reference_suggests_the_nearest() =>
        Assert.Contains(
            "Did you mean 'HIP1'",
            Assert
                .Throws<InputException>(() => Cleaner.MontageOnly(Named("HIP1", "B1"), new() { Reference = ["HOP1"] }))
                .Message
        );

    [Theory]
    [InlineData(MontageKind.Bipolar, "A1-A3", "A1-A2 A2-A3 A3-A4")]
    [InlineData(MontageKind.Bipolar, "A2-A3", "A2-A3")]
    [InlineData(MontageKind.Average, "A2-A3", "A2 A3")]
    [InlineData(MontageKind.None, "b", "B1 B2")]
    public void Bad_takes_ranges_pairs_and_electrodes(MontageKind montage, string typed, string expected)
    {
        var info = Named("A1", "A2", "A3", "A4", "A5", "B1", "B2");
        var plan = Cleaner.MontageOnly(info, new() { Montage = montage, Bad = [typed] });
        Assert.Equal(
            expected,
            string.Join(' ', plan.Channels.Where(channel => !channel.IsGood).Select(channel => channel.Name))
        );
    }

    [Fact]
    public void The_reference_takes_a_range() =>
        Assert.Equal(
            "referred to the mean of A1, A2, A3",
            Cleaner.MontageOnly(Named("A1", "A2", "A3", "A4"), new() { Reference = ["A1-A3"] }).Montage
        );

    [Fact]
    public async Task A_bad_contact_spoils_its_pairs_and_stays_out_of_the_average()
    {
        var bench = Bench.Noise(5, 10, 512);
        Array.Clear(bench.Traces[2]);

        var bipolar = await bench.CleanAsync(new() { Montage = MontageKind.Bipolar });
        Assert.Equal([null, "A3: flat", "A3: flat", null], bipolar.Channels.Select(channel => channel.BadReason));

        using var average = CleanSegment.Read(
            bench,
            await bench.CleanAsync(new() { Montage = MontageKind.Average }),
            bench.Whole()
        );
        var traces = bench.Traces;
        Assert.Equal(
            traces[0][99] - ((traces[0][99] + traces[1][99] + traces[3][99] + traces[4][99]) / 4),
            average.Raw(0)[99],
            1e-3
        );
    }

    [Fact]
    public void A_single_reference_is_subtracted_and_not_analysed()
    {
        var bench = Bench.Noise(3, 2, 512);
        var plan = Cleaner.MontageOnly(bench.Info, new() { Reference = ["a 02"] });
        using var signal = CleanSegment.Read(bench, plan, bench.Whole());

        Assert.Equal(["A1", "A3"], plan.Channels.Select(channel => channel.Name));
        Assert.Equal(bench.Traces[2].Zip(bench.Traces[1], (a, b) => a - b), signal.Raw(1));
    }

    private static RecordingInfo Named(params string[] names) =>
        new()
        {
            Format = "memory",
            Stretches = [new(new(0, 10), 0)],
            Channels =
            [
                .. names.Select(name => new ChannelInfo
                {
                    Label = name,
                    Name = name,
                    Electrode = ContactName.Split(name)?.Electrode,
                    Number = ContactName.Split(name)?.Number,
                    Type = ChannelType.Intracranial,
                    RateHz = 512,
                    Format = SampleFormat.Sixteen,
                }),
            ],
        };
}
