using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Tests;

public sealed class WriterTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Formats => ["a.edf", "a.bdf", "a.vhdr", "a.set", "a.npx"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void Gaps_notes_and_the_clock_come_back(string name)
    {
        var source = Planted.Paused();
        var start = new DateTime(2020, 2, 29, 23, 59, 58, 250);
        RecordingWriter.Write(folder[name], source, new() { Start = start });
        using var file = RecordingFile.Open(folder[name]);
        Assert.Equal(source.Info.Stretches, file.Info.Stretches);
        Assert.Equal(source.Info.Annotations, file.Info.Annotations);
        Assert.Equal(start, file.Start);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Without_a_clock_none_is_invented(string name)
    {
        RecordingWriter.Write(folder[name], Planted.Paused());
        using var file = RecordingFile.Open(folder[name]);
        Assert.Equal((null, 14.0), (file.Start, file.Info.Seconds));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_failed_write_leaves_the_earlier_files(string name)
    {
        RecordingWriter.Write(folder[name], Planted.Paused());
        var before = Directory.GetFiles(folder.Root).Order().Select(File.ReadAllBytes).ToList();
        Assert.Throws<IOException>(() =>
            RecordingWriter.Write(folder[name], Planted.Of(2, 256, 1, (_, _) => throw new IOException()))
        );
        Assert.Equal(before, Directory.GetFiles(folder.Root).Order().Select(File.ReadAllBytes));
    }

    [Theory]
    [InlineData("a.edf", 4)]
    [InlineData("a.vhdr", 256)]
    public void A_slow_channel_keeps_its_rate_where_the_format_can(string name, double rateHz)
    {
        var source = Planted
            .Of(2, 256, 4, (_, _) => 97)
            .With(info => info with { Channels = [info.Channels[0], Planted.Channel("SpO2", 4) with { Unit = "%" }] });
        List<string> warnings = [];
        RecordingWriter.Write(folder[name], source, new() { Warn = warnings.Add });
        using var file = RecordingFile.Open(folder[name]);
        Assert.Equal(
            (rateHz, "%", rateHz == 4 ? 0 : 1),
            (file.Info.Channels[1].RateHz, file.Info.Channels[1].Unit, warnings.Count)
        );
        Assert.All(file.ReadPhysical(1), value => Assert.Equal(97, value, 0.01));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Meg_keeps_its_unit_and_type(string name)
    {
        RecordingWriter.Write(
            folder[name],
            Planted
                .Of(1, 256, 1)
                .With(info =>
                    info with
                    {
                        Channels = [Planted.Channel("MEG0112", 256) with { Type = ChannelType.Meg, Unit = "fT/cm" }],
                    }
                )
        );
        using var file = RecordingFile.Open(folder[name]);
        Assert.Equal(
            ("MEG0112", ChannelType.Meg, "fT/cm"),
            (file.Info.Channels[0].Name, file.Info.Channels[0].Type, file.Info.Channels[0].Unit)
        );
    }

    [Fact]
    public void Edf_refuses_values_that_its_header_would_round_to_nothing()
    {
        var source = Planted
            .Of(1, 256, 1, (_, sample) => sample * 1e-14)
            .With(info =>
                info with
                {
                    Channels = [info.Channels[0] with { Type = ChannelType.VirtualSensor, Unit = "" }],
                }
            );
        Assert.Contains(
            "too small",
            Assert.Throws<InputException>(() => RecordingWriter.Write(folder["a.edf"], source)).Message
        );
    }

    [Fact]
    public void An_input_is_protected_through_links_and_letter_case()
    {
        File.WriteAllText(folder["a.EEG"], "samples");
        Directory.CreateSymbolicLink(folder["link"], folder.Root);
        Assert.Throws<InputException>(() =>
            OutputFile.Protect([folder["a.EEG"]], RecordingWriter.Files(folder["link/a.vhdr"]))
        );
        OutputFile.Protect([folder["a.EEG"]], RecordingWriter.Files(folder["link/b.vhdr"]));
    }
}
