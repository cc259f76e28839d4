using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Reading;

/// <summary>Makes one recording of channels that each have their own clock. A gap in one is a gap in all.</summary>
internal sealed class AlignedTracks : ISampleSource
{
    /// <summary>
    /// A channel with less of the usual length is left out, so that it does not cost all others their time.
    /// </summary>
    private const double LeastShare = 0.9;

    /// <summary>Rounding between rates can leave a channel this many samples short of a stretch.</summary>
    private const int HeldSamples = 2;

    private readonly IReadOnlyList<ChannelTrack> tracks;
    private readonly List<Stretch> stretches = [];

    /// <summary>Gives the draft its inputs and gaps.</summary>
    public AlignedTracks(Draft draft, IEnumerable<ChannelTrack> channels)
    {
        tracks = [.. channels.OrderBy(track => SortKey(track.Input.Label), StringComparer.Ordinal)];
        var lengths = tracks.Where(track => track.Samples > 0).Select(Seconds).Order().ToList();
        if (lengths.Count == 0)
            throw new InvalidDataException(RecordingFile.NoSamples);
        Draft.ChannelCount(tracks.Count);
        var usualSeconds = lengths[lengths.Count / 2];
        var byWholeness = tracks.ToLookup(IsWhole);
        foreach (var track in tracks)
            draft.Inputs.Add(
                IsWhole(track) ? track.Input : track.Input with { BadReason = "not recorded for the whole time" }
            );
        Align(draft.StretchCollector, [.. byWholeness[true]]);
        if (byWholeness[false].Any())
            draft.Warnings.Add(
                "These channels were recorded for less time than the others, and are left out: "
                    + $"{Wording.Some(byWholeness[false].Select(track => track.Input.Label))}."
            );
        if (usualSeconds - draft.StretchCollector.StoredSeconds is > 1 and var lost)
            draft.Warnings.Add($"{lost:0.#} s that only some of its channels hold are read as a gap in all.");

        bool IsWhole(ChannelTrack track) => Seconds(track) >= LeastShare * usualSeconds;
    }

    /// <summary>The time of the first sample that all channels have, by the tracks' clock.</summary>
    public double StartSeconds => stretches[0].Time.StartSeconds;

    public void Read(SampleBlock block)
    {
        foreach (var channel in block.Channels)
        {
            var info = block.Info.Channels[channel];
            var first = block.FirstSample(channel);
            var values = block.Bytes(channel);
            values.Clear();
            var index = Sorted.LastAtMost(stretches, first, stretch => info.SampleAt(stretch.StoredStartSeconds));
            for (; !values.IsEmpty; index++)
            {
                var start = info.SampleAt(stretches[index].StoredStartSeconds);
                var isLast = index + 1 == stretches.Count;
                var end = isLast ? long.MaxValue : info.SampleAt(stretches[index + 1].StoredStartSeconds);
                var count = (int)Math.Min(end - first, values.Length / info.BytesPerSample);
                var part = values[..(count * info.BytesPerSample)];
                Copy(tracks[channel], stretches[index].Time.StartSeconds, first - start, part, info.BytesPerSample);
                values = values[part.Length..];
                first += count;
            }
        }
    }

    private static double Seconds(ChannelTrack track) => track.Samples / track.Input.RateHz;

    /// <summary>A folder has no order, and A2 belongs before A10.</summary>
    private static string SortKey(string label)
    {
        var stem = label.AsSpan().TrimEnd("0123456789");
        return $"{stem} {label[stem.Length..].PadLeft(10, '0')}";
    }

    /// <summary>Fills the values with the track's samples, the first of them this many samples after a time.</summary>
    private static void Copy(ChannelTrack track, double seconds, long skipped, Span<byte> values, int valueBytes)
    {
        var rateHz = track.Input.RateHz;
        var count = values.Length / valueBytes;
        var index = Sorted.LastAtMost(track.Runs, seconds + ((skipped - 1) / rateHz), run => run.StartSeconds);
        for (; index < track.Runs.Count; index++)
        {
            var run = track.Runs[index];
            var start = (long)Math.Round((run.StartSeconds - seconds) * rateHz) - skipped;
            if (start >= count)
                return;
            var from = (int)Math.Max(start, 0);
            var to = (int)Math.Clamp(start + run.Count, from, count);
            if (to > from)
                track.Read(run.First + from - start, values[(from * valueBytes)..(to * valueBytes)]);
            for (var held = to; held < Math.Min(start + run.Count + HeldSamples, count); held++)
                track.Read(run.First + run.Count - 1, values.Slice(held * valueBytes, valueBytes));
        }
    }

    private static List<TimeRange> Shared(List<TimeRange> first, List<TimeRange> second, double leastSeconds)
    {
        List<TimeRange> shared = [];
        var one = 0;
        var other = 0;
        while (one < first.Count && other < second.Count)
        {
            var start = Math.Max(first[one].StartSeconds, second[other].StartSeconds);
            var end = Math.Min(first[one].EndSeconds, second[other].EndSeconds);
            if (end - start >= leastSeconds)
                shared.Add(new(start, end));
            if (first[one].EndSeconds < second[other].EndSeconds)
                one++;
            else
                other++;
        }
        return shared;
    }

    private void Align(StretchCollector timeline, List<ChannelTrack> whole)
    {
        var rateHz = whole.CountBy(track => track.Input.RateHz).MaxBy(entry => entry.Value).Key;
        var shared = whole
            .Select(track => track.Runs.ConvertAll(track.TimeOf))
            .Aggregate((all, next) => Shared(all, next, 0.75 / rateHz));
        if (shared.Count == 0)
            throw new InvalidDataException("its channels were recorded at different times");
        long samples = 0;
        foreach (var time in shared)
        {
            stretches.Add(new(time, samples / rateHz));
            timeline.Resume(samples / rateHz, Math.Round(time.StartSeconds - StartSeconds, 6));
            samples += (long)Math.Round(time.Seconds * rateHz);
        }
        timeline.StoredSeconds = samples / rateHz;
    }
}
