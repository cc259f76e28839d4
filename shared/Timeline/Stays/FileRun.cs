using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;

namespace SozMap.Timeline;

/// <summary>Files that follow each other. The run's time is that of its first file, continued.</summary>
internal sealed class FileRun
{
    private const double DaySeconds = 86_400;

    /// <summary>
    /// Steps of about a microsecond, in which sums and differences of a stay's times have no rounding error.
    /// </summary>
    private const double StepsPerSecond = 1 << 20;

    /// <summary>Notes with one text that lie this close are one note, which two files both hold.</summary>
    private const double SameNoteSeconds = 0.002;

    private readonly double[] starts;
    private readonly Seam[] seams;

    public FileRun(IReadOnlyList<RecordingEntry> files)
    {
        Files = files;
        starts = new double[files.Count];
        seams = new Seam[files.Count];
        for (var index = 1; index < files.Count; index++)
        {
            var pause = Math.Max(0, Seams.PauseSeconds(files[index - 1], files[index]) ?? 0);
            starts[index] = starts[index - 1] + Exact(files[index - 1].Info.Seconds) + pause;
            seams[index] = Seams.Between(files[index - 1], files[index]);
        }
    }

    public IReadOnlyList<RecordingEntry> Files { get; }

    /// <summary>Of its first file.</summary>
    public int Number => Files[0].Number;

    public bool IsOneFile => Files.Count == 1;

    /// <summary>The run as one recording, for its stretches and notes.</summary>
    public RecordingEntry Whole => field ??= IsOneFile ? Files[0] : Files[0] with { Info = JoinAll() };

    /// <summary>
    /// A time in exact steps, so that a file's own seconds never depend on how much was recorded before it.
    /// </summary>
    public static double Exact(double seconds) => (Math.Round(seconds * StepsPerSecond) / StepsPerSecond) + 0.0;

    public double StartOf(int recording) => starts[recording - Number];

    public Seam SeamBefore(int recording) => seams[recording - Number];

    /// <summary>The number of the last file that has begun by then, or of the first.</summary>
    public int FileAt(double seconds)
    {
        var found = Array.BinarySearch(starts, seconds);
        return Number + (found >= 0 ? found : Math.Max(0, ~found - 1));
    }

    /// <summary>A time of the run as a second of the file that holds it.</summary>
    public FileTime Locate(double seconds) => new(FileAt(seconds), seconds - StartOf(FileAt(seconds)));

    /// <summary>A time of one file as a time of another.</summary>
    public double Move(double seconds, int from, int to) =>
        IsOneFile ? seconds : Exact(seconds) + StartOf(from) - StartOf(to);

    public TimeRange Move(TimeRange time, int from, int to) =>
        new(Move(time.StartSeconds, from, to), Move(time.EndSeconds, from, to));

    public TimeRange? Move(TimeRange? time, int from, int to) => time is { } known ? Move(known, from, to) : null;

    /// <summary>The file that holds a time of the run, once that time is exact.</summary>
    public int HolderOf(double seconds) => FileAt(Exact(seconds));

    /// <summary>Whether the files that hold two times of the run can be read through one cleaning plan.</summary>
    public bool HasSameInputsAt(double seconds, double otherSeconds) =>
        IsOneFile || Seams.HaveSameInputs(InfoOf(HolderOf(seconds)), InfoOf(HolderOf(otherSeconds)));

    /// <summary>
    /// The files with a file's inputs that overlap or touch a time of it. A touch tells that the signal goes on.
    /// </summary>
    public List<int> Touching(int recording, TimeRange time)
    {
        var inRun = Move(time, recording, Number).Widen(1 / StepsPerSecond);
        var first = Math.Min(recording, FileAt(inRun.StartSeconds));
        var last = Math.Max(recording, FileAt(inRun.EndSeconds));
        return [.. Enumerable.Range(first, last - first + 1).Where(other => other == recording || IsRead(other))];

        bool IsRead(int other) =>
            inRun.Overlaps(Move(new TimeRange(0, InfoOf(other).Seconds), other, Number))
            && Seams.HaveSameInputs(InfoOf(recording), InfoOf(other));
    }

    /// <summary>
    /// Some files' stretches in one file's time, stored end to end. Those that meet seamlessly are one.
    /// </summary>
    public List<Stretch> StretchesOf(IEnumerable<int> recordings, int seenFrom)
    {
        var joined = new List<Stretch>();
        var storedSeconds = 0.0;
        foreach (var recording in recordings)
        {
            var mayContinue = SeamBefore(recording) == Seam.Seamless;
            foreach (var own in InfoOf(recording).Stretches)
            {
                var time = Move(own.Time, recording, seenFrom);
                if (mayContinue && joined is [.., var last] && last.Time.EndSeconds == time.StartSeconds)
                    joined[^1] = last with { Time = last.Time with { EndSeconds = time.EndSeconds } };
                else
                    joined.Add(new(time, storedSeconds + own.ToStored(Exact(own.Time.StartSeconds))));
                mayContinue = false;
            }
            storedSeconds += InfoOf(recording).StoredSeconds;
        }
        return joined;
    }

    /// <summary>The next time at which the clock shows a multiple of the step since midnight.</summary>
    public double NextOnClock(double seconds, double stepSeconds)
    {
        var index = FileAt(seconds) - Number;
        var now = ClockOf(index) + (seconds - starts[index]);
        var midnight = Math.Floor(now / DaySeconds) * DaySeconds;
        var steps = Math.Floor((now - midnight) / stepSeconds) + 1;
        var next = midnight + Math.Min(Exact(steps * stepSeconds), DaySeconds);

        // Each file's own clock places the point, since the headers' rounding would add up over a run.
        while (index + 1 < Files.Count && ClockOf(index + 1) <= next)
            index++;
        var placed = starts[index] + (next - ClockOf(index));
        return index + 1 < Files.Count ? Math.Min(placed, starts[index + 1]) : placed;
    }

    /// <summary>
    /// The whole, parted where the list of channels changes. Each part has its first file's number and the run's time.
    /// </summary>
    public IEnumerable<RecordingEntry> PartsWithSameInputs()
    {
        var firsts = Files
            .Where((file, index) => index == 0 || !Seams.HaveSameInputs(Files[index - 1].Info, file.Info))
            .ToList();
        foreach (var (index, first) in firsts.Index())
        {
            var time = new TimeRange(
                index == 0 ? double.MinValue : StartOf(first.Number),
                index + 1 < firsts.Count ? StartOf(firsts[index + 1].Number) : double.MaxValue
            );
            yield return first with
            {
                Info = first.Info with
                {
                    Stretches = [.. Whole.Info.Stretches.Where(stretch => time.Contains(stretch.Time.StartSeconds))],
                    Annotations = [.. Whole.Info.Annotations.Where(note => time.Contains(note.OnsetSeconds))],
                },
            };
        }
    }

    private RecordingInfo InfoOf(int recording) => Files[recording - Number].Info;

    private double ClockOf(int index) => Exact(Files[index].ClockSeconds!.Value);

    private RecordingInfo JoinAll()
    {
        var notes = new List<Annotation>();
        var latest = new Dictionary<string, FileTime>();
        var inOrder =
            from file in Files
            from note in file.Info.Annotations
            let onset = Move(note.OnsetSeconds, file.Number, Number)
            orderby onset
            select (file.Number, Note: note with { OnsetSeconds = onset });
        foreach (var (recording, note) in inOrder)
        {
            var isRepeat =
                latest.TryGetValue(note.Text, out var same)
                && same.Recording != recording
                && note.OnsetSeconds - same.Seconds < SameNoteSeconds;
            if (isRepeat)
                continue;
            latest[note.Text] = new(recording, note.OnsetSeconds);
            notes.Add(note);
        }
        return Files[0].Info with
        {
            Channels = [.. Files.SelectMany(file => file.Info.Channels).DistinctBy(channel => channel.Name)],
            Stretches = StretchesOf(Files.Select(file => file.Number), Number),
            Annotations = notes,
        };
    }
}
