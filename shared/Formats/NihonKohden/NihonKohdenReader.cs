using System.Globalization;
using System.Text;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using static SozMap.Formats.NihonKohden.NihonKohdenLayout;

namespace SozMap.Formats.NihonKohden;

/// <summary>
/// Samples (.EEG) in the EEG-1100 or EEG-1200A layout, with electrode names (.21E) and the patient (.PNT).
/// </summary>
internal static class NihonKohdenReader
{
    private const double StepMicrovolts = 0.09765625;
    private const double DcStepMillivolts = 0.3663;
    private static readonly string[] Signatures = ["EEG-1100", "EEG-1200", "EEG-2100", "QI-403A", "DAE-2100"];

    /// <summary>All of a recording's files begin alike. Only the one with samples has a data block.</summary>
    public static bool Begins(byte[] head) =>
        Signed(head) && head.Length > FirstDataBlock && head.AsSpan(FirstDataBlock).StartsWith(BlockMark);

    public static bool Signed(byte[] head) =>
        Signatures.Any(Encoding.Latin1.GetString(head, 0, Math.Min(SignatureBytes, head.Length)).StartsWith);

    public static ISampleSource Read(Draft draft)
    {
        var header = new HeaderReader(draft.Open(draft.Path));
        var extended =
            header.Field(0, SignatureBytes).StartsWith("EEG-1200", StringComparison.Ordinal)
            && header.U32(Extended.FirstPointer) != 0;
        var blocks = NihonKohdenBlocks.Listed(header);
        if (blocks.Count == 0)
            throw new InvalidDataException(RecordingFile.NoSamples);
        if (extended)
            blocks = NihonKohdenBlocks.Searched(draft.Path, header, blocks);

        // A recorder starts a new block whenever its inputs or its rate are changed.
        var main = blocks.GroupBy(block => block.Layout).MaxBy(group => group.Sum(FramesOf))?.First() ?? blocks[0];
        var firstSeconds = (blocks[0].Clock - main.Clock)?.TotalSeconds ?? 0;
        var samples = new FrameSamples(Coding.Unsigned16, Draft.ChannelCount(main.Codes.Length) + 1);
        var elapsed = new StretchCollector();
        var whole = true;
        var before = 0.0;
        foreach (var block in blocks)
        {
            var seconds = (block.Clock - main.Clock)?.TotalSeconds ?? 0;
            if (block.Layout == main.Layout)
            {
                var stored = samples.Frames / main.RateHz;
                draft.StretchCollector.Resume(stored, seconds);
                whole &= samples.Add(header.File, block.Offset, block.Frames);
                seconds = draft.StretchCollector.ToTime(stored);
            }
            elapsed.Resume(before, seconds - firstSeconds);
            before += FramesOf(block) / block.RateHz;
        }
        draft.Format = extended ? "Nihon Kohden EEG-1200A" : "Nihon Kohden EEG-1100";
        draft.Start = main.Clock;
        draft.StretchCollector.StoredSeconds = samples.Frames / main.RateHz;
        if (!whole)
            draft.WarnCutOff(draft.StretchCollector.StoredSeconds);
        if (blocks.Count(block => block.Layout != main.Layout) is > 0 and var others)
            draft.Warnings.Add(
                $"{others} of its {blocks.Count} blocks have other inputs or another rate, and are left out. "
                    + "Export them as EDF+ to analyse them."
            );
        Describe(draft, main);
        ReadPatient(draft);
        if (Optional(draft, ".LOG", Log.LeastBytes, "it has no annotations") is { } log)
            new NihonKohdenLog(draft, stored => elapsed.ToTime(stored) + firstSeconds).Read(log);
        return samples;

        long FramesOf(DataBlock block) => block.Frames ?? (header.File.Length - block.Offset) / block.FrameBytes;
    }

    private static void Describe(Draft draft, DataBlock block)
    {
        var names = new Ini(LegacyText.Read(Companion.Require(draft, null, ".21E", "the names of its electrodes")));
        foreach (var code in block.Codes)
        {
            var key = code.ToString("0000", CultureInfo.InvariantCulture);
            var label = names["ELECTRODE", key] is [_, ..] name ? name : names["REFERENCE", key] ?? "";

            // The code, never the name, says which amplifier an input goes through.
            draft.Inputs.Add(
                code is (>= 42 and <= 73) or 76 or 77
                    ? new(label, block.RateHz, SampleFormat.Sixteen, "mV", DcStepMillivolts)
                    {
                        Type = AuxiliaryNames.FromName(ContactName.Clean(label)) ?? ChannelType.Dc,
                    }
                    : new(label, block.RateHz, SampleFormat.Sixteen, Units.Microvolts, StepMicrovolts)
            );
        }
    }

    private static HeaderReader? Optional(Draft draft, string extension, long leastBytes, string loss)
    {
        if (
            Companion.Find(draft.Path, extension) is { } path
            && draft.Open(path) is var file
            && file.Length >= leastBytes
        )
            return new(file);
        draft.Warnings.Add(
            $"Its {extension} file is missing or cut off, so {loss}. Copy that file into the same folder."
        );
        return null;
    }

    private static void ReadPatient(Draft draft)
    {
        const string loss = "the patient's name cannot be taken out of annotations";
        if (Optional(draft, ".PNT", Patient.Birth + Patient.BirthBytes, loss) is not { } file)
            return;
        draft.Patient = new()
        {
            Id = file.Note(Patient.Id, Patient.IdBytes),
            Name = file.Note(Patient.Name, Patient.NameBytes),
            Birth = Text.Date(file.Field(Patient.Birth, Patient.BirthBytes), "yyyy/MM/dd"),
        };
        draft.Start ??= Text.Date(file.Field(Patient.Start, Patient.StartBytes), "yyyyMMddHHmmss");
    }
}
