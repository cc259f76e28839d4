using SozMap.Contracts;
using SozMap.Formats.Reading;
using static SozMap.Formats.Fif.FifTags;

namespace SozMap.Formats.Fif;

/// <summary>
/// Continuous FIF, as Neuromag and MNE write it, with the files that it continues in. Projectors and compensation are
/// not applied.
/// </summary>
internal sealed class FifReader(Draft draft)
{
    private const int PreviousFile = 1;
    private const int NextFile = 2;
    private const int LongestNameBytes = 256;
    private const int JulianDayOf2000 = 2_451_545;
    private readonly List<(double Onset, double End, string Text)> notes = [];
    private FrameSamples? samples;
    private Coding coding;
    private double rateHz;
    private long firstSample;
    private long skippedSamples;

    public static bool Begins(byte[] head) => head is [0, 0, 0, 100, 0, 0, 0, 31, 0, 0, 0, 20, ..];

    /// <summary>
    /// False for FIF's other uses, such as transforms and averages, and for a file that continues another.
    /// </summary>
    public static bool StartsRecording(string path)
    {
        using var file = new BinaryFile(path);
        var header = new HeaderReader(file, bigEndian: true);
        try
        {
            var decisive = Walk(header)
                .FirstOrDefault(tag =>
                    (IsData(tag.Block) && tag.Kind == FifTags.Buffer)
                    || (tag.Kind == ReferenceRole && header.I32(tag.Offset) == PreviousFile)
                );
            return decisive.Kind == FifTags.Buffer || (decisive.Kind == 0 && !IsWhole(Walk(header)));
        }
        catch (InvalidDataException)
        {
            return true;
        }
    }

    public static ISampleSource Read(Draft draft) => new FifReader(draft).ReadAll();

    private static bool IsWhole(IEnumerable<FifTag> tags) =>
        tags.Sum(tag =>
            tag.Kind == BlockStart ? 1
            : tag.Kind == BlockEnd ? -1
            : 0
        ) == 0;

    private static string[] Names(HeaderReader file, FifTag tag) =>
        [
            .. file.Field(tag.Offset, tag.Size)
                .Split(':')
                .Select(name => name.Replace("{COLON}", ":", StringComparison.Ordinal)),
        ];

    private FrameSamples ReadAll()
    {
        var whole = true;
        HashSet<string> seen = [];
        for (var path = draft.Path; path is not null; )
        {
            if (!seen.Add(path))
                throw new InvalidDataException("its parts name each other in a circle");
            var file = new HeaderReader(draft.Open(path), bigEndian: true);
            var tags = Walk(file).ToList();
            if (path == draft.Path)
                Describe(file, tags);
            else if (tags.Count(tag => tag is { Block: InfoBlock, Kind: Channel }) != draft.Inputs.Count)
                throw new InvalidDataException("the file that continues it has other channels");
            whole &= AddBuffers(file, tags) && IsWhole(tags);
            var next = tags.SkipWhile(tag =>
                    tag is not { Block: ReferenceBlock, Kind: ReferenceRole } || file.I32(tag.Offset) != NextFile
                )
                .FirstOrDefault(tag => tag is { Block: ReferenceBlock, Kind: ReferenceName });
            var name = next.Kind == 0 ? null : file.Field(next.Offset, next.Size);
            path = name is null
                ? null
                : Companion.Named(draft.Path, name)
                    ?? Companion.Find(draft.Path, $"-{seen.Count}.fif")
                    ?? throw new InputException(
                        $"{draft.Path} continues in {Wording.Short(Path.GetFileName(name))}. Copy that file into the same folder."
                    );
        }
        if (samples is null)
            throw new InputException(
                $"{draft.Path} holds no continuous samples. Name the raw FIF file, not epochs, averages or a transform."
            );
        draft.Format = "FIF";
        draft.StretchCollector.StoredSeconds = samples.Frames / rateHz;
        if (!whole)
            draft.WarnCutOff(draft.StretchCollector.StoredSeconds);
        for (var index = 0; index < draft.Inputs.Count; index++)
            draft.Inputs[index] = draft.Inputs[index] with { Format = coding.Format };

        // The date and annotations count from the start of acquisition, which precedes the first sample.
        var firstSeconds = firstSample / rateHz;
        draft.StartLater(firstSeconds);
        foreach (var (onset, end, text) in notes)
            draft.Annotate(Math.Round(onset - firstSeconds, 6), Math.Round(end - onset, 6), text);
        return samples;
    }

    private void Describe(HeaderReader file, List<FifTag> tags)
    {
        var byKind = tags.Where(tag => !IsData(tag.Block)).ToLookup(tag => (tag.Block, tag.Kind));
        if (One(InfoBlock, Rate) is not { } rate)
            throw new InputException(
                $"{draft.Path} is cut off, or is a FIF file that holds no recording. Name the whole raw file."
            );
        rateHz = Draft.Rate(Draft.Tidy(file.F32(rate.Offset)));
        var channels = byKind[(InfoBlock, Channel)].ToList();
        var longNames = byKind[(LongNameBlock, LongName)].Take(Draft.ChannelCount(channels.Count)).ToList();
        var bad = byKind[(BadChannelsBlock, FifTags.NameList)]
            .Take(1)
            .SelectMany(tag => Names(file, tag))
            .Select(name => name.Trim())
            .ToHashSet();
        foreach (var (index, tag) in channels.Index())
        {
            var input = FifChannel.Describe(file, tag.Offset, rateHz);
            var label =
                longNames.Count == channels.Count
                    ? file.Field(longNames[index].Offset, Math.Min(longNames[index].Size, LongestNameBytes))
                    : input.Label;

            // MNE lists a bad channel under its shortened name.
            var isBad = bad.Contains(label) || bad.Contains(input.Label);
            draft.Inputs.Add(input with { Label = label, BadReason = isBad ? "marked bad in the file" : null });
        }
        if (One(InfoBlock, Date) is { } date && file.I32(date.Offset) > 0)
            draft.Start = DateTime
                .SpecifyKind(DateTime.UnixEpoch, DateTimeKind.Unspecified)
                .AddSeconds(file.I32(date.Offset))
                .AddMicroseconds(file.I32(date.Offset + sizeof(int)));
        if (One(InfoBlock, Mains) is { } mains && file.F32(mains.Offset) is (50 or 60) and var hertz)
            draft.MainsHz = hertz;
        draft.Patient = new()
        {
            Id = Words(HospitalId),
            Name = string.Join(
                ' ',
                Enumerable.Range(FirstName, LastName - FirstName + 1).Select(Words).Where(word => word.Length > 0)
            ),
            Birth =
                One(SubjectBlock, BirthDay) is { } day
                && file.I32(day.Offset) is > 2_400_000 and < 2_500_000 and var julian
                    ? new DateTime(2000, 1, 1).AddDays(julian - JulianDayOf2000)
                    : null,
        };
        if (
            One(AnnotationsBlock, Onsets) is { } onsets
            && One(AnnotationsBlock, Ends) is { } ends
            && One(AnnotationsBlock, Comment) is { } texts
        )
            notes.AddRange(Floats(onsets).Zip(Floats(ends), Names(file, texts)));

        FifTag? One(int block, int kind) => byKind[(block, kind)].Cast<FifTag?>().FirstOrDefault();
        string Words(int kind) =>
            One(SubjectBlock, kind) is { } tag ? file.Field(tag.Offset, Math.Min(tag.Size, LongestNameBytes)) : "";
        double[] Floats(FifTag tag) =>
            [
                .. Enumerable
                    .Range(0, Math.Min(tag.Size / 4, Limits.Annotations + 1))
                    .Select(index => (double)file.F32(tag.Offset + (4L * index))),
            ];
    }

    private bool AddBuffers(HeaderReader file, List<FifTag> tags)
    {
        var whole = true;
        var skippedBuffers = 0L;
        foreach (var tag in tags.Where(tag => IsData(tag.Block)))
        {
            if (tag.Kind == FirstSample && samples is null)
                firstSample = file.I32(tag.Offset);
            else if (tag.Kind == Skip)
                skippedBuffers = Math.Max(0, file.I32(tag.Offset));
            if (tag.Kind != FifTags.Buffer)
                continue;
            var found = tag.Type switch
            {
                2 or 16 => new Coding(NumberKind.Signed, 2, true),
                3 => new(NumberKind.Signed, 4, true),
                4 => new(NumberKind.Real, 4, true),
                5 => new(NumberKind.Real, 8, true),
                _ => throw new InvalidDataException("its samples are complex or of an unknown type"),
            };
            if (samples is null)
            {
                samples = new(found, draft.Inputs.Count);
                coding = found;
            }
            var frames = Math.DivRem(tag.Size, samples.FrameBytes, out var rest);
            if (found != coding || rest != 0)
                throw new InvalidDataException("a buffer of samples does not fit its channels");
            if (samples.Frames == 0)
                firstSample += skippedBuffers * frames;
            else if (skippedBuffers > 0)
                draft.StretchCollector.Resume(
                    samples.Frames / rateHz,
                    (samples.Frames + (skippedSamples += skippedBuffers * frames)) / rateHz
                );
            skippedBuffers = 0;
            whole &= samples.Add(file.File, tag.Offset, frames);
        }
        return whole;
    }
}
