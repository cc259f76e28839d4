using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Tests;

public sealed class NameTests
{
    [Theory]
    [InlineData("EEG A’ 01-Ref", "A'1")]
    [InlineData("POL LAF10", "LAF10")]
    [InlineData("B12-AV", "B12")]
    [InlineData("A1-2", "A1-A2")]
    [InlineData("EEG L'3 – EEG L'4", "L'3-L'4")]
    [InlineData("R-HIP1", "R-HIP1")]
    [InlineData("T1_1", "T1_1")]
    [InlineData("A2'", "A'2")]
    public void A_label_has_one_spelling(string label, string name) => Assert.Equal(name, ContactName.Clean(label));

    [Theory]
    [InlineData("A1,A2,C3,C4,TP8", "A1,A2,C3,C4,TP8")]
    [InlineData("Fz,Cz,C3,C4,A1,A2,A3,A4", "A1,A2,A3,A4")]
    [InlineData("A1,A2,EKG1,DC01,MKR1+,SpO2,$A1,E,el065,Status", "A1,A2")]
    [InlineData("A1-G2,A2-G2,A3-G2", "A1,A2,A3")]
    [InlineData("DB1,DB2,DC1,DC2", "DB1,DB2,DC1,DC2")]
    [InlineData("A1,A2,C105,C106,AIN1,AIN2,DIN1", "A1,A2")]
    [InlineData("C1,C2,C4,A1,A2,A3,A4,A5,A6,A7,C11,C12,C33-Ref", "C1,C2,C4,A1,A2,A3,A4,A5,A6,A7")]
    [InlineData("A1-A2,C33-C34,chan97", "A1-A2")]
    [InlineData("C33,C34", "C33,C34")]
    [InlineData("A1,C9,C10,AIN1,AIN2,AIN3,AIN4", "A1,C9,C10,AIN1,AIN2,AIN3,AIN4")]
    public void Only_contacts_are_brain_channels(string labels, string brain) =>
        Assert.Equal(
            brain,
            string.Join(',', Describe(labels).Where(channel => channel.IsBrain).Select(channel => channel.Name))
        );

    [Theory]
    [InlineData("A2", ".V", true, 1)]
    [InlineData("A2", "mU", true, 1000)]
    [InlineData("B1", "%", false, 1)]
    [InlineData("C77", "mV", false, 1000)]
    public void An_odd_input_is_read_or_left_out_with_a_warning(string label, string unit, bool isBrain, double gain)
    {
        List<string> warnings = [];
        var odd = ChannelNamer.Describe(
            [new("A1", 1000, SampleFormat.Floating, "mV"), new(label, 1000, SampleFormat.Floating, unit)],
            warnings
        )[1];
        Assert.Equal((isBrain, gain), (odd.IsBrain, odd.Gain));
        Assert.Contains($": {label}.", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a1-a3", "A1 A2 A3")]
    [InlineData("A3-1", "A1 A2 A3")]
    [InlineData("A2..10", "A2 A3 A10")]
    [InlineData("B’", "B'1 B'2 B'3")]
    [InlineData("B'2-B'1", "B'1-B'2")]
    [InlineData("B'1-B'3", "B'1 B'2 B'3")]
    [InlineData("B", "")]
    public void A_name_stands_for_a_channel_a_range_or_an_electrode(string typed, string expected)
    {
        var known = new NamedChannels(["A10", "A1", "A2", "A3", "B'1-B'2", "B'2-B'3"]);
        Assert.Equal(expected, string.Join(' ', NameList.Parse(typed).SelectMany(known.Expand)));
    }

    [Fact]
    public void Atlas_regions_are_virtual_sensors_and_sided_contacts_are_not()
    {
        Assert.All(Describe("Precentral_L,Precentral_R,Cerebelum_3_L,Cerebelum_3_R,Vermis_3"), channel =>
            Assert.Equal(ChannelType.VirtualSensor, channel.Type)
        );
        Assert.All(Describe("L_Amygdala1,R_Amygdala1,L_Amygdala2,R_Amygdala2"), channel =>
            Assert.Equal(ChannelType.Intracranial, channel.Type)
        );
    }

    [SharedTheory]
    [InlineData("Penn", 38, "C3")]
    [InlineData("UMC Utrecht", 64, "el065")]
    [InlineData("Univ. of Maryland", 92, "C93")]
    [InlineData("Mayo", 170, "T7")]
    [InlineData("Detroit", 116, null)]
    [InlineData("Nihon Kohden", 88, "DC01")]
    public void Hospitals_lists_give_their_contacts(string site, int contacts, string? other)
    {
        var channels = Describe(
            File.ReadLines(SharedData.PathOf("channel-names.txt"))
                .First(line => line.StartsWith(site, StringComparison.Ordinal))
                .Split('\t')[1]
        );
        Assert.Equal(contacts, channels.Count(channel => channel.IsBrain && channel.Number is not null));
        Assert.DoesNotContain(channels, channel => channel.IsBrain && channel.Label == other);
    }

    [Fact]
    public void The_patient_is_taken_out_of_a_note_and_its_other_words_stay()
    {
        var redact = new PatientFields
        {
            Name = "Surname Forename",
            Id = "AB-1234",
            Birth = new(1980, 5, 2),
        }.Redactor();
        Assert.Equal(
            "[patient] ([patient], [patient]) seizure, surnames",
            redact("SURNAME (AB-1234, 02.05.1980) seizure, surnames")
        );
    }

    private static ChannelInfo[] Describe(string labels) =>
        ChannelNamer.Describe(
            [.. labels.Split(',').Select(label => new Input(label, 1000, SampleFormat.Sixteen, "uV"))],
            []
        );
}
