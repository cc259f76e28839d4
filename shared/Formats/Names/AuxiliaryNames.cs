using SozMap.Contracts.Recordings;

namespace SozMap.Formats;

/// <summary>The labels that recorders give to inputs other than brain signals.</summary>
internal static class AuxiliaryNames
{
    /// <summary>
    /// The type that an EDF+ prefix or a BIDS, FIF or EEGLAB type word states. "EEG" states nothing: depth contacts
    /// carry it too.
    /// </summary>
    public static ChannelType? FromWord(string? word) =>
        word?.Trim().ToUpperInvariant() switch
        {
            "SEEG" or "DBS" => ChannelType.Seeg,
            "ECOG" => ChannelType.Ecog,
            "MEG" or "MEGMAG" or "MEGGRADAXIAL" or "MEGGRADPLANAR" => ChannelType.Meg,
            "VIRTUAL" or "VIRTUAL-SENSOR" or "SOURCE" => ChannelType.VirtualSensor,
            "SCALP" => ChannelType.Scalp,
            "ECG" or "EKG" => ChannelType.Ecg,
            "EMG" => ChannelType.Emg,
            "EOG" or "VEOG" or "HEOG" => ChannelType.Eog,
            "TRIG" or "TRIGGER" or "STIM" => ChannelType.Trigger,
            "DC" or "ADC" or "DAC" => ChannelType.Dc,
            "MISC"
            or "OTHER"
            or "MEGREFMAG"
            or "MEGREFGRADAXIAL"
            or "MEGREFGRADPLANAR"
            or "MEGOTHER"
            or "HLU"
            or "SAO2"
            or "RESP"
            or "TEMP"
            or "REF"
            or "AUDIO"
            or "PD"
            or "EYEGAZE"
            or "PUPIL"
            or "SYSCLOCK"
            or "GSR"
            or "PPG" => ChannelType.Misc,
            _ => null,
        };

    /// <summary>The word that <see cref="FromWord"/> reads back.</summary>
    public static string Word(ChannelType type) =>
        type switch
        {
            ChannelType.Intracranial => "EEG",
            ChannelType.VirtualSensor => "SOURCE",
            ChannelType.Trigger => "STIM",
            _ => type.ToString().ToUpperInvariant(),
        };

    /// <param name="contact">A clean contact name.</param>
    public static ChannelType? FromName(string contact)
    {
        var key = contact.ToUpperInvariant();
        var stem = key.TrimEnd('+', '-').TrimEnd("0123456789 _".ToCharArray());
        var numbered = ContactName.SplitNumber(key) is not null;
        return stem switch
        {
            _ when key.StartsWith('$') => ChannelType.Misc,
            _ when Names(stem, "ECG") || Names(stem, "EKG") => ChannelType.Ecg,
            _ when Names(stem, "EMG") || stem is "CHIN" => ChannelType.Emg,
            _ when Names(stem, "EOG") => ChannelType.Eog,
            "LOC" or "ROC" or "ORB" when !numbered => ChannelType.Eog,
            "DC" => ChannelType.Dc,
            "MKR"
            or "MARK"
            or "MARKER"
            or "TRIG"
            or "TRIGGER"
            or "STATUS"
            or "EVENT"
            or "EVENTS"
            or "EVENTS/MARKERS"
            or "SYNC"
            or "TTL"
            or "PHOTIC"
            or "PATIENT EVENT" => ChannelType.Trigger,
            "STI" or "STIM" when !numbered || key is "STI14" or "STI101" => ChannelType.Trigger,
            "SPO" or "SAO" when key is "SPO2" or "SAO2" => ChannelType.Misc,
            "OSAT"
            or "PLETH"
            or "PULSE"
            or "PULS"
            or "BEAT"
            or "RESP"
            or "ETCO"
            or "CO2WAVE"
            or "THOR"
            or "ABDO"
            or "EXG"
            or "AUX"
            or "REF"
            or "GND" => ChannelType.Misc,
            "E" or "PR" or "HR" or "N/A" or "" when !numbered && !key.All(char.IsAsciiDigit) => ChannelType.Misc,

            // Micromed ends the names of its polygraphy inputs with a plus.
            _ when key.EndsWith('+') => ChannelType.Misc,
            _ => null,
        };
    }

    /// <summary>Micromed calls an input that nobody has named el065.</summary>
    public static bool IsUnnamedInput(string bare) => bare is ['e', 'l', _, _, _] && bare[2..].All(char.IsAsciiDigit);

    private static bool Names(string stem, string signal) =>
        stem.StartsWith(signal, StringComparison.Ordinal)
        || (stem.Length == 4 && stem[0] is 'L' or 'R' or 'V' or 'H' && stem.EndsWith(signal, StringComparison.Ordinal));
}
