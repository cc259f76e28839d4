using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Edf;

internal static class EdfReader
{
    public static ISampleSource Read(Draft draft)
    {
        var file = draft.Open(draft.Path);
        var header = new EdfHeader(file);
        var signals = header.Signals.Where(signal => !signal.IsAnnotations && signal.Samples > 0).ToArray();
        var records = Math.DivRem(file.Length - header.DataOffset, header.RecordBytes, out var rest);
        if (signals.Length > 0)
        {
            Draft.ChannelCount(signals.Length);
            if (header.RecordSeconds == 0)
                throw new InvalidDataException(
                    "its header says that a record lasts 0 s, so the sampling rate is unknown"
                );
            draft.Inputs.AddRange(signals.Select(signal => Describe(signal, header, draft.Warnings)));
        }
        if (records < header.StatedRecords || (rest != 0 && records != header.StatedRecords))
            draft.WarnCutOff(records * header.RecordSeconds);
        else if (records > header.StatedRecords)
            draft.Warnings.Add(
                $"The header counts {header.StatedRecords} records, but the file holds {records}. All are read."
            );

        var scan = new EdfAnnotationScan(header, draft, draft.Progress as EdfAnnotationScan);
        scan.Run(records);
        draft.Format = header.Format;
        draft.Patient = header.Patient();
        draft.Progress = scan;
        draft.Start = header.Start()?.AddSeconds(scan.FirstRecordSeconds);
        draft.StretchCollector.StoredSeconds = signals.Length > 0 ? records * header.RecordSeconds : 0;
        return new EdfSamples(file, header, signals, records);
    }

    private static Input Describe(EdfSignal signal, EdfHeader header, List<string> warnings)
    {
        var rateHz = Draft.Rate(Math.Round(signal.Samples / header.RecordSeconds, 10));
        var input = new Input(
            signal.Label,
            rateHz,
            header.SampleBytes == 2 ? SampleFormat.Sixteen : SampleFormat.Floating,
            signal.Unit
        );
        var gain = (signal.PhysicalMax - signal.PhysicalMin) / (signal.DigitalMax - signal.DigitalMin);
        if (double.IsNormal(gain))
            return input with { Gain = gain, Offset = signal.PhysicalMin - (signal.DigitalMin * gain) };
        if (ContactName.Clean(signal.Label) is var name && AuxiliaryNames.FromName(name) is null)
            warnings.Add($"The header gives {name} no range, so its values have no scale and it is left out.");
        return input with { BadReason = "no range in the header" };
    }
}
