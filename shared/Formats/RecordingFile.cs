using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats;

/// <summary>
/// A recording in any format that SozMap reads, with its sidecars applied. Only <see cref="Info"/> may leave the site.
/// </summary>
public sealed class RecordingFile : IRecording
{
    /// <summary>Why a reader refuses a header that no signal follows.</summary>
    internal const string NoSamples = "it holds no samples";

    private readonly Draft draft;
    private readonly ISampleSource samples;

    private RecordingFile(Draft draft, ISampleSource samples)
    {
        this.draft = draft;
        this.samples = samples;
        var redact = draft.Patient.Redactor();
        Info = new()
        {
            Format = draft.Format,
            Channels = ChannelNamer.Describe(draft.Inputs, draft.Warnings),
            Stretches = draft.StretchCollector.Stretches(),
            Annotations =
            [
                .. draft
                    .Annotations.OrderBy(note => note.OnsetSeconds)
                    .Select(note => note with { Text = redact(note.Text) }),
            ],
            MainsHz = draft.MainsHz,
        };
        if (Info.Stretches.Count == 0 && Info.Channels.Count > 0)
            throw new InvalidDataException(NoSamples);
        if (Info.Seconds > Limits.RecordingSeconds)
            throw new InvalidDataException(
                FormattableString.Invariant(
                    $"it claims to last {Info.Seconds / 86_400:0} days, and the limit is {Limits.RecordingSeconds / 86_400}"
                )
            );
        if (
            Info.Channels.FirstOrDefault(channel =>
                !float.IsFinite((float)channel.Gain) || !float.IsFinite((float)channel.Offset)
            ) is
            { } unscaled
        )
            throw new InvalidDataException($"its header gives {unscaled.Name} an impossible scale");
    }

    public RecordingInfo Info { get; }

    /// <summary>
    /// The main file: the header, where a format has several files. For MEF3 and Neuralynx it is a folder.
    /// </summary>
    public string Path => draft.Path;

    /// <summary>
    /// The recorder's clock at the first sample. A file that has a time but no date is placed on 1 January 1985, as in
    /// EDF+.
    /// </summary>
    public DateTime? Start => draft.Start == Draft.UnknownDay ? null : draft.Start;

    public PatientFields Patient => draft.Patient;

    /// <summary>Every file that was read, the main one first, sidecars included.</summary>
    public IReadOnlyList<string> Files => draft.Files;

    /// <summary>Whole sentences without the path: put the file's name or the recording's number in front.</summary>
    public IReadOnlyList<string> Warnings => draft.Warnings;

    /// <summary>Clean names of the contacts that sidecars mark as the seizure-onset zone.</summary>
    public IReadOnlyList<string> SozLabels => draft.SozLabels;

    /// <summary>Clean names of the contacts that sidecars mark as resected.</summary>
    public IReadOnlyList<string> ResectedLabels => draft.ResectedLabels;

    /// <summary>The BIDS table of contact positions that goes with it, if there is one.</summary>
    public string? ElectrodesFile => draft.ElectrodesFile;

    /// <summary>For each channel, the number by which Micromed's viewer knows it; null in other formats.</summary>
    public IReadOnlyList<int?> InputCodes => [.. draft.Inputs.Select(input => input.Code)];

    /// <summary>
    /// Recognises the format by content. A companion, such as BrainVision's .eeg, opens its recording.
    /// </summary>
    /// <exception cref="InputException">The file is missing, foreign or damaged. The message names it.</exception>
    public static RecordingFile Open(string path) => Open(path, ReadOptions.FromEnvironment());

    /// <summary>The main file of every recording among files, folders and BIDS subjects, each once.</summary>
    public static IReadOnlyList<string> Find(IEnumerable<string> paths) => RecordingFinder.Find(paths);

    /// <summary>Whether what turns up in a folder is the main file of a recording, or a folder that is one.</summary>
    public static bool IsRecording(string path) => RecordingFinder.IsRecording(path);

    /// <summary>
    /// The folder of the MEF3 or Neuralynx recording that a file is a part of; null for any other file.
    /// </summary>
    public static string? FolderOf(string file) => RecordingFormat.FolderOf(file);

    /// <summary>
    /// A file that is still being written, as it is now. EDF and BDF scan only the new records. This object stays
    /// valid.
    /// </summary>
    public RecordingFile Reopen() => Open(Path, draft.Options, draft.Progress);

    public void Read(SampleBlock block)
    {
        if (
            block.Channels.Any(channel =>
                block.FirstSample(channel) < 0
                || block.FirstSample(channel) + block.Count(channel)
                    > Info.Channels[channel].SampleAt(draft.StretchCollector.StoredSeconds) + 1
            )
        )
        {
            throw new ArgumentOutOfRangeException(nameof(block), $"{block.Stored} lies outside the recording.");
        }
        try
        {
            samples.Read(block);
        }
        catch (InvalidDataException error)
        {
            throw new InputException(
                $"A recording's samples cannot be read: {error.Message}. Copy or export it again.",
                error
            );
        }
    }

    public void Dispose() => draft.Dispose();

    internal static RecordingFile Open(string path, ReadOptions options, object? progress = null)
    {
        var (main, format) = RecordingFormat.Recognise(path);
        var draft = new Draft(main) { Options = options, Progress = progress };
        try
        {
            var samples = format.Read(draft);
            LegacyText.Settle(draft);
            if (Bids.BidsSidecars.Applies(main))
                Bids.BidsSidecars.Apply(draft);
            Splices.Apply(draft);
            NihonKohden.NihonKohdenLog.WarnOfLostComments(draft);
            return new(draft, samples);
        }
        catch (Exception error)
        {
            draft.Dispose();
            if (error is InvalidDataException)
                throw new InputException(
                    $"{main} cannot be read as {format.Name}: {error.Message.TrimEnd('.')}. Copy or export the recording again.",
                    error
                );
            throw;
        }
    }
}
