using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats;

/// <summary>
/// Some channels and some time of a recording, with stored values unchanged. The source stays its caller's to dispose.
/// </summary>
public sealed class Excerpt : IRecording
{
    private readonly IRecording source;
    private readonly int[] inputs;
    private readonly double storedStart;

    /// <param name="source">The whole recording.</param>
    /// <param name="channels">Each new channel's index in the source, and its description.</param>
    /// <param name="time">Must hold samples. Annotations that reach into it are kept.</param>
    public Excerpt(IRecording source, IReadOnlyList<(int Input, ChannelInfo Channel)> channels, TimeRange time)
    {
        this.source = source;
        inputs = [.. channels.Select(channel => channel.Input)];
        var whole = source.Info;
        var clock = channels.Select(channel => channel.Channel).MaxBy(channel => channel.RateHz);
        List<Stretch> stretches = [];
        foreach (var stretch in whole.Stretches.Where(stretch => stretch.Time.Overlaps(time)))
        {
            var stored = stretch.ToStored(time.Clip(stretch.Time));
            var from = Snap(stored.StartSeconds);
            var to = Snap(stored.EndSeconds);
            var start = from - stretch.StoredStartSeconds + stretch.Time.StartSeconds;
            if (to <= from)
                continue;
            if (stretches.Count == 0)
            {
                storedStart = from;
                StartSeconds = start;
            }
            stretches.Add(new(new(start - StartSeconds, start - StartSeconds + (to - from)), from - storedStart));
        }
        if (stretches.Count == 0 && clock is not null)
            throw new InputException(
                FormattableString.Invariant(
                    $"Nothing was recorded from {time.StartSeconds:0.###} s on for as long as asked. The recording lasts {whole.Seconds:0.###} s; 'sozmap info --json' lists its stretches."
                )
            );

        // Annotations before the first sample or after the last stay with that end.
        var kept = new TimeRange(
            time.StartSeconds <= 0 ? double.NegativeInfinity : time.StartSeconds,
            time.EndSeconds >= whole.Seconds ? double.PositiveInfinity : time.EndSeconds
        );
        Info = whole with
        {
            Channels = [.. channels.Select(channel => channel.Channel)],
            Stretches = stretches,
            Annotations =
            [
                .. whole
                    .Annotations.Select(note =>
                        (Note: note, Time: new TimeRange(note.OnsetSeconds, note.OnsetSeconds + note.DurationSeconds))
                    )
                    .Where(entry => kept.Contains(entry.Note.OnsetSeconds) || kept.Overlaps(entry.Time))
                    .Select(entry =>
                        entry.Note with
                        {
                            OnsetSeconds = entry.Time.Clip(kept).StartSeconds - StartSeconds,
                            DurationSeconds = Math.Round(entry.Time.Clip(kept).Seconds, 9),
                        }
                    ),
            ],
        };

        double Snap(double seconds) => clock is null ? seconds : clock.SampleAt(seconds) / clock.RateHz;
    }

    public RecordingInfo Info { get; }

    /// <summary>The time of its first sample in the source.</summary>
    public double StartSeconds { get; }

    public void Read(SampleBlock block)
    {
        foreach (var group in block.Channels.GroupBy(channel => Info.Channels[channel].RateHz))
        {
            // Each rate has its own nearest first sample.
            var rateHz = group.Key;
            var any = group.First();
            var first = Info.Channels[any].SampleAt(storedStart) + block.FirstSample(any);
            var end = Math.Min(first + block.Count(any), Info.Channels[any].SampleAt(source.Info.StoredSeconds));
            using var read = new SampleBlock(
                source.Info,
                new(Math.Min(first, end) / rateHz, end / rateHz),
                group.Select(channel => inputs[channel])
            );
            source.Read(read);
            foreach (var channel in group)
            {
                read.Bytes(inputs[channel]).CopyTo(block.Bytes(channel));
                block.Bytes(channel)[read.Bytes(inputs[channel]).Length..].Clear();
            }
        }
    }

    public void Dispose() { }
}
