using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Tests;

/// <summary>Public files that hold one recording in two formats, so that each reader is checked by another program's writer.</summary>
public sealed class RealFileTests
{
    [SharedTheory]
    [InlineData("nihonkohden/MB0400FU.EEG", "nihonkohden/MB0400FU.EDF", 19, 0.1)]
    [InlineData("brainvision/test.vhdr", "brainvision/test_bin_raw.fif", 26, 0.001)]
    [InlineData("eeglab/test_raw.set", "eeglab/test_raw_h5.set", 32, 0)]
    public void Twins_hold_the_same_microvolts(string name, string twin, int channels, double tolerance)
    {
        using RecordingFile first = Open(name),
            second = Open(twin);
        Assert.Equal(first.Info.Seconds, second.Info.Seconds, 1e-6);
        for (var channel = 0; channel < channels; channel++)
            Assert.InRange(
                first.ReadPhysical(channel).Zip(second.ReadPhysical(channel), (a, b) => Math.Abs(a - b)).Max(),
                0,
                tolerance
            );
    }

    [SharedFact]
    public void Both_mat_versions_give_the_same_events()
    {
        using RecordingFile old = Open("eeglab/test_raw.set"),
            hdf = Open("eeglab/test_raw_h5.set");
        Assert.Equal(
            (154, new Annotation(1.000068359, 0, "square")),
            (old.Info.Annotations.Count, old.Info.Annotations[0])
        );
        Assert.Equal(old.Info.Annotations, hdf.Info.Annotations);
    }

    [SharedFact]
    public void Compressed_hdf5_samples_equal_those_that_purehdf_reads()
    {
        using var file = Open("eeglab/test_raw_hdf5.set");
        using var other = PureHDF.H5File.OpenRead(file.Path);
        var frames = ((PureHDF.IH5Dataset)other.Get(other.LinkExists("EEG") ? "EEG/data" : "data")).Read<float[]>();
        Assert.All(Enumerable.Range(0, 271), channel =>
            Assert.Equal(
                Enumerable.Range(0, 256).Select(frame => frames[(frame * 271) + channel]),
                file.ReadPhysical(channel)
            )
        );
    }

    [SharedFact]
    public void Nihon_kohden_gives_its_clock_and_fractions_of_seconds()
    {
        using var file = Open("nihonkohden/MB0400FU.EEG");
        Assert.Equal(new DateTime(2019, 4, 3, 16, 0, 16), file.Start);
        Assert.Equal([new(0, 0, "REC START ALLE EEG"), new(1.14, 0, "A1+A2 OFF")], file.Info.Annotations);
    }

    [SharedTheory]
    [InlineData("eeglab/test_raw_hdf5.set", 271, 1024, 0.25)]
    [InlineData("fif/test_ctf_comp_raw.fif", 340, 480, 0.5021)]
    [InlineData("micromed/File_micromed_1.TRC", 64, 256, 3.906)]
    [InlineData("persyst/sub-pt1_ses-02_task-monitor_acq-ecog_run-01_clip2.lay", 83, 200, 4.235)]
    [InlineData("blackrock/Test_anonymized.ns3", 5, 2000, 0.05)]
    [InlineData("blackrock/test_NEURALCD_raw.ns3", 128, 2000, 0.05)]
    public void A_file_has_the_size_that_mne_or_neo_finds(string name, int channels, double rateHz, double seconds)
    {
        using var file = Open(name);
        Assert.Equal((channels, rateHz), (file.Info.Channels.Count, file.Info.Channels[0].RateHz));
        Assert.Equal(seconds, file.Info.Seconds, 1e-3);
        Assert.Contains(file.ReadPhysical(channels / 2), value => value != 0);
    }

    [SharedFact]
    public void Meg_sensors_are_in_femtotesla_and_reference_coils_are_left_out()
    {
        using var file = Open("fif/test_ctf_comp_raw.fif");
        Assert.Equal(274, file.Info.Channels.Count(channel => channel is { Type: ChannelType.Meg, Unit: "fT" }));
    }

    [SharedTheory]
    [InlineData("ds004473/sub-1_space-ACPC_electrodes.tsv", "LENT1", -20.4717)]
    [InlineData("ds003848/sub-RESP0521_ses-1_electrodes.tsv", "C1", -34.869)]
    public void Bids_positions_come_in_millimetres(string name, string contact, double x)
    {
        var first = ElectrodeTable.Read(SharedData.PathOf($"bids/{name}")).Contacts[0];
        Assert.Equal(contact, first.Name);
        Assert.Equal(x, first.Position.X, 1e-3);
    }

    private static RecordingFile Open(string name) => RecordingFile.Open(SharedData.PathOf($"formats/{name}"));
}
