using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using Cut = SozMap.Formats.Micromed.TrcLayout.Cut;
using Entry = SozMap.Formats.Micromed.TrcLayout.Input;
using Marks = SozMap.Formats.Micromed.TrcLayout.Mark;
using Zone = SozMap.Formats.Micromed.TrcLayout.Zone;

namespace SozMap.Formats.Micromed;

/// <summary>Micromed System98 files with header type 4.</summary>
internal static class TrcReader
{
    private const int LargestStrayZoneBytes = 1 << 20;

    public static bool Begins(byte[] head) =>
        head.AsSpan().StartsWith("* MICROMED"u8)
        || (
            head.Length > Zone.First + (2 * Zone.Bytes)
            && head.AsSpan(Zone.First).StartsWith("ORDER   "u8)
            && head.AsSpan(Zone.First + Zone.Bytes).StartsWith("LABCOD"u8)
        );

    public static ISampleSource Read(Draft draft)
    {
        var header = new HeaderReader(draft.Open(draft.Path));
        var type = header.U8(TrcLayout.HeaderType);
        if (type != 4 || header.U16(TrcLayout.Compression) != 0)
            throw new InputException(
                $"{draft.Path} is a compressed or old Micromed file (header type {type}). "
                    + "Export it again as uncompressed TRC or as EDF+."
            );
        var coding = header.U16(TrcLayout.SampleBytes) is (1 or 2 or 4) and var bytes
            ? new Coding(NumberKind.Unsigned, bytes)
            : throw new InvalidDataException("its samples have an impossible size");
        ReadInputs(draft, header, coding);
        var rateHz = draft.Inputs[0].RateHz;
        if (draft.Inputs.Any(input => input.RateHz != rateHz))
            throw new InputException(
                $"{draft.Path} is a Micromed file with several sampling rates, which SozMap does not read. "
                    + "Export it as EDF+."
            );
        var samples = new FrameSamples(coding, draft.Inputs.Count);
        if (!samples.Add(header.File, header.U32(TrcLayout.DataOffset)))
            draft.WarnCutOff(samples.Frames / rateHz);
        draft.Format = "Micromed TRC";
        draft.StretchCollector.StoredSeconds = samples.Frames / rateHz;
        draft.Start = StudyStart(header);
        draft.Patient = Patient(header);
        ReadCuts(draft, header, rateHz);
        ReadNotes(draft, header, rateHz, samples.Frames);
        return samples;
    }

    private static DateTime? StudyStart(HeaderReader header) =>
        header.Bytes(TrcLayout.Start, 6) is [var day, var month, var year, var hour, var minute, var second]
            ? Text.Date($"{1900 + year}-{month}-{day} {hour}:{minute}:{second}", "yyyy-M-d H:m:s")
            : null;

    private static PatientFields Patient(HeaderReader header)
    {
        var surname = header.Note(TrcLayout.Surname, TrcLayout.SurnameBytes);
        var firstName = header.Note(TrcLayout.FirstName, TrcLayout.FirstNameBytes);
        return new()
        {
            Name = $"{surname} {firstName}".Trim(),
            Birth = header.Bytes(TrcLayout.Birth, 3) is [var month, var day, var year]
                ? Text.Date($"{1900 + year}-{month}-{day}", "yyyy-M-d")
                : null,
        };
    }

    private static long OffsetOf(HeaderReader header, int zone) =>
        header.U32(Zone.First + (Zone.Bytes * zone) + Zone.Offset);

    private static long LengthOf(HeaderReader header, int zone) =>
        header.U32(Zone.First + (Zone.Bytes * zone) + Zone.Length);

    private static IEnumerable<long> Entries(HeaderReader header, int zone, int bytes, int skippedBytes = 0)
    {
        var offset = OffsetOf(header, zone);
        var length = LengthOf(header, zone);
        if (offset + length > header.U32(TrcLayout.DataOffset) && length > LargestStrayZoneBytes)
            throw new InvalidDataException("a table of its header has an impossible size");
        for (var at = offset + skippedBytes; at + bytes <= offset + length; at += bytes)
            yield return at;
    }

    private static void ReadInputs(Draft draft, HeaderReader header, Coding coding)
    {
        var count = Draft.ChannelCount(header.U16(TrcLayout.Channels));
        for (var channel = 0; channel < count; channel++)
        {
            var code = header.U16(OffsetOf(header, Zone.Order) + (sizeof(ushort) * channel));
            if (Entry.Bytes * (code + 1) > LengthOf(header, Zone.Inputs))
                throw new InvalidDataException($"its header does not describe channel {channel + 1}");
            var input = Describe(header, OffsetOf(header, Zone.Inputs) + (Entry.Bytes * code), coding);
            draft.Inputs.Add(input with { Code = code });
        }
    }

    private static Input Describe(HeaderReader header, long at, Coding coding)
    {
        var positive = header.Field(at + Entry.PositiveLabel, Entry.LabelBytes);
        var negative = header.Field(at + Entry.NegativeLabel, Entry.LabelBytes);
        var label = negative is "G2" or "" || ContactName.Split(positive) is null ? positive : $"{positive}-{negative}";
        var physicalRange = (double)header.I32(at + Entry.PhysicalMaximum) - header.I32(at + Entry.PhysicalMinimum);
        var steps = (double)header.I32(at + Entry.LogicalMaximum) - header.I32(at + Entry.LogicalMinimum) + 1;
        var gain = physicalRange / steps;
        var unit = (short)header.U16(at + Entry.Unit) switch
        {
            -1 => "nV",
            0 => "uV",
            1 => "mV",
            2 => "V",
            100 => "%",
            101 => "bpm",
            _ => "",
        };
        var rateHz = header.U16(TrcLayout.BaseRateHz) * (double)Math.Max(1, header.U16(at + Entry.RateMultiplier));
        var input = new Input(label, Draft.Rate(rateHz), coding.Format, unit)
        {
            Type = unit == "" ? ChannelType.Misc : null,
        };
        if (!double.IsNormal(gain))
            return input with { BadReason = "no range in the header" };
        return input with { Gain = gain, Offset = (coding.Zero - (double)header.I32(at + Entry.LogicalGround)) * gain };
    }

    /// <summary>A clip keeps its study's start, and lists where each of its pieces lay in the study.</summary>
    private static void ReadCuts(Draft draft, HeaderReader header, double rateHz)
    {
        long origin = 0;
        foreach (var (index, at) in Entries(header, Zone.Cuts, Cut.Bytes).Index())
        {
            var inStudy = header.U32(at + Cut.InStudy);
            var inFile = header.U32(at + Cut.InFile);
            if (index == 0 && inFile == 0)
                origin = inStudy;
            draft.StretchCollector.Resume(inFile / rateHz, (inStudy - origin) / rateHz);
        }
        draft.StartLater(origin / rateHz);
    }

    private static void ReadNotes(Draft draft, HeaderReader header, double rateHz, long frames)
    {
        foreach (var at in Entries(header, Zone.Notes, Marks.NoteBytes))
            Note(header.U32(at), 0, header.Note(at + Marks.NoteText, Marks.NoteTextBytes));
        foreach (var at in Entries(header, Zone.Triggers, Marks.TriggerBytes))
            Note(header.U32(at), 0, $"Trigger {header.U16(at + Marks.TriggerCode)}");
        Events(Zone.EventsA, "Event A");
        Events(Zone.EventsB, "Event B");

        // Each of the two event zones holds one name, then pairs of first and last sample.
        void Events(int zone, string unnamed)
        {
            foreach (var at in Entries(header, zone, Marks.EventBytes, Marks.EventNameBytes))
            {
                var name = header.Note(OffsetOf(header, zone), Marks.EventNameBytes);
                Note(header.U32(at), header.U32(at + Marks.EventEnd) - header.U32(at), name is "" ? unnamed : name);
            }
        }

        void Note(long sample, long samples, string text)
        {
            if (sample > 0 && sample < frames)
                draft.AnnotateStored(sample / rateHz, samples / rateHz, text);
        }
    }
}
