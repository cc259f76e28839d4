using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Fif;

/// <summary>A channel's record, with the offsets and codes that MNE-Python's reader and its constants give.</summary>
internal static class FifChannel
{
    private const int Kind = 8;
    private const int Range = 12;
    private const int Calibration = 16;
    private const int Unit = 72;
    private const int Name = 80;
    private const int NameBytes = 16;

    /// <summary>Under the record's own name, which MNE shortens to 15 characters.</summary>
    public static Input Describe(HeaderReader file, long at, double rateHz)
    {
        var unit = file.I32(at + Unit) switch
        {
            107 => "V",
            112 => "T",
            201 => "T/m",
            202 => "Am",
            _ => "",
        };
        ChannelType? type = file.I32(at + Kind) switch
        {
            1 => ChannelType.Meg,
            2 => null,
            3 => ChannelType.Trigger,
            202 => ChannelType.Eog,
            302 => ChannelType.Emg,
            402 => ChannelType.Ecg,
            802 or 803 => ChannelType.Seeg,
            902 => ChannelType.Ecog,
            _ => unit == "Am" ? ChannelType.VirtualSensor : ChannelType.Misc,
        };
        var gain = (double)file.F32(at + Range) * file.F32(at + Calibration);
        var label = file.Field(at + Name, NameBytes);
        return new(label, rateHz, SampleFormat.Floating, type == ChannelType.Trigger ? "" : unit, gain) { Type = type };
    }
}
