using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Reading;

/// <summary>
/// A channel as its file states it: the physical value, in the file's unit, is stored x gain + offset.
/// </summary>
internal sealed record Input(
    string Label,
    double RateHz,
    SampleFormat Format,
    string Unit,
    double Gain = 1,
    double Offset = 0
)
{
    public ChannelType? Type { get; init; }

    public string? BadReason { get; init; }

    /// <summary>The number by which the recorder's own viewer knows the input.</summary>
    public int? Code { get; init; }
}

/// <summary>Copies stored values out of a file. Several threads may call it at once.</summary>
internal interface ISampleSource
{
    void Read(SampleBlock block);
}

/// <summary>
/// What a format's reader finds in a file, before channels are named and sidecars applied. It owns the open files.
/// </summary>
internal sealed class Draft(string path) : IDisposable
{
    private readonly List<IDisposable> owned = [];
    private readonly HashSet<string> used = [path];

    /// <summary>Stands for a date that is not known, as in EDF+.</summary>
    public static DateTime UnknownDay => new(1985, 1, 1);

    public string Path => path;

    public ReadOptions Options { get; init; } = new();

    public string Format { get; set; } = "";

    public List<Input> Inputs { get; } = [];

    public StretchCollector StretchCollector { get; set; } = new();

    public List<Annotation> Annotations { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The main file comes first, unless the recording is a folder.</summary>
    public List<string> Files { get; } = Directory.Exists(path) ? [] : [path];

    public DateTime? Start { get; set; }

    public PatientFields Patient { get; set; } = new();

    public double? MainsHz { get; set; }

    public List<string> SozLabels { get; } = [];

    public List<string> ResectedLabels { get; } = [];

    public string? ElectrodesFile { get; set; }

    /// <summary>How far a growing file has been scanned, for the reader that opens it next.</summary>
    public object? Progress { get; set; }

    public BinaryFile Open(string file)
    {
        Uses(file);
        return Own(new BinaryFile(file));
    }

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Add(resource);
        return resource;
    }

    public string Uses(string file)
    {
        if (used.Add(file))
            Files.Add(file);
        return file;
    }

    public void Annotate(double onsetSeconds, double durationSeconds, string text, bool fromBids = false)
    {
        if (Annotations.Count >= Limits.Annotations)
            throw new InvalidDataException($"it has more than {Limits.Annotations} annotations, which is the limit");
        if (text.Trim() is { Length: > 0 } trimmed && double.IsFinite(onsetSeconds))
        {
            var duration = double.IsFinite(durationSeconds) ? Math.Max(0, durationSeconds) : 0;
            Annotations.Add(
                new(
                    Math.Round(onsetSeconds, 9),
                    duration,
                    trimmed[..Math.Min(trimmed.Length, Limits.AnnotationCharacters)],
                    fromBids
                )
            );
        }
    }

    /// <summary>A note whose onset and duration count only stored samples.</summary>
    public void AnnotateStored(double storedSeconds, double durationSeconds, string text, bool fromBids = false)
    {
        var paused = StretchCollector.PausedWithin(storedSeconds, storedSeconds + durationSeconds);
        Annotate(StretchCollector.ToTime(storedSeconds), durationSeconds + paused, text, fromBids);
    }

    /// <summary>The first sample lies this long after the start that the header states.</summary>
    public void StartLater(double seconds) =>
        Start = Math.Abs(seconds) < Limits.RecordingSeconds ? Start?.AddSeconds(seconds) : null;

    public void WarnCutOff(double storedSeconds) =>
        Warnings.Add(
            FormattableString.Invariant(
                $"The file is cut off, and is read as far as it goes ({storedSeconds:0.###} s). If the recording was longer, copy or export it again."
            )
        );

    public static int ChannelCount(long count) =>
        count is >= 1 and <= Limits.Channels
            ? (int)count
            : throw new InvalidDataException(
                $"its header claims {count} channels, and SozMap reads 1 to {Limits.Channels}"
            );

    public static double Rate(double rateHz) =>
        rateHz is > 1e-6 and <= Limits.RateHz
            ? rateHz
            : throw new InvalidDataException(
                FormattableString.Invariant(
                    $"its header claims a sampling rate of {rateHz} Hz, and SozMap reads up to {Limits.RateHz} Hz"
                )
            );

    /// <summary>A whole rate that a header could hold only rounded, such as 2048 Hz as 488.281 microseconds.</summary>
    public static double Tidy(double rateHz) =>
        Math.Abs((Math.Round(rateHz) / rateHz) - 1) < 1e-6 ? Math.Round(rateHz) : Math.Round(rateHz, 10);

    public void Dispose()
    {
        foreach (var resource in owned)
            resource.Dispose();
    }
}
