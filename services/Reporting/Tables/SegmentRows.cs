using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;

namespace SozMap.Reporting.Tables;

/// <summary>One segment's rows of the tables that grow with the recording.</summary>
internal sealed class SegmentRows(Segment segment, CleaningPlan plan, SegmentEvents? events)
{
    public static readonly string[] EventColumns =
    [
        "onset", "duration", "channel", "type", "detector", "amplitude_uv", "frequency_hz",
        "recording", "cycles", "confidence", "salience_db", "on_spike", "continuous", "group", "reason",
    ];

    public static readonly string[] NoiseColumns =
        ["onset", "channel", "frequency_hz", "width_hz", "recording", "duration", "period", "power_uv2", "relative_power", "mains"];

    public static readonly string[] EpochColumns = ["onset", "duration", "recording", "period", "detector", "channel", "count", "share"];

    private static readonly byte[][] Types = Words(value => ((EventType)value).Word());
    private static readonly byte[][] Reasons = Words(value => ((ArtefactReason)value).Word());
    private readonly byte[][] channels = [.. plan.Channels.Select(channel => Tsv.Encode(channel.Name))];
    private readonly IReadOnlyList<DetectorRun> runs = events?.Runs ?? [];

    public Segment Segment => segment;

    /// <summary>The highest group id of its events.</summary>
    public int Groups { get; } = HighestGroup(events?.Runs ?? []);

    private string Period => segment.Purpose switch
    {
        SegmentPurpose.Interictal => "interictal",
        SegmentPurpose.PeriIctal => "peri-ictal",
        SegmentPurpose.Seizure => "seizure",
        _ => "stimulation",
    };

    /// <summary>The detectors' events merged in order of onset, with group ids that follow those of earlier segments.</summary>
    public Tsv Events(long groupsBefore)
    {
        var table = new Tsv();
        var detectors = runs.Select(run => Tsv.Encode(run.Detector)).ToArray();
        var next = new int[runs.Count];
        while (Earliest(next) is >= 0 and var run)
        {
            var found = runs[run].Events[next[run]++];
            table.Seconds(found.OnsetSeconds).Seconds(found.DurationSeconds).Cell(channels[found.Channel]).Cell(Types[(int)found.Type]).Cell(detectors[run])
                .Number(found.Amplitude, 4).Number(found.FrequencyHz, 4).Whole(segment.Recording)
                .Number(found.Cycles, 3).Number(found.Confidence, 3).Number(found.SalienceDb, 3)
                .YesNo((found.Traits & EventTraits.OnSpike) != 0).YesNo((found.Traits & EventTraits.Continuous) != 0)
                .Whole(found.Group > 0 ? groupsBefore + found.Group : null).Cell(Reasons[(int)found.Reason]);
            if (segment.Purpose == SegmentPurpose.PeriIctal)
                table.Whole(segment.Episode);
            table.EndRow();
        }
        return table;
    }

    public Tsv Noise()
    {
        var table = new Tsv();
        var period = Tsv.Encode(Period);
        for (var i = 0; i < channels.Length; i++)
        {
            foreach (var notch in plan.Channels[i].Notches)
            {
                table.Seconds(segment.Core.StartSeconds).Cell(channels[i]).Number(notch.FrequencyHz).Number(notch.WidthHz, 4)
                    .Whole(segment.Recording).Seconds(segment.Core.Seconds).Cell(period)
                    .Number(notch.Power, 4).Number(notch.RelativePower, 4).YesNo(notch.IsMains).EndRow();
            }
        }
        return table;
    }

    public Tsv Epochs()
    {
        var table = new Tsv();
        foreach (var share in events is null ? [] : EpochShare.Of(plan, events))
        {
            table.Seconds(segment.Core.StartSeconds).Seconds(segment.Core.Seconds).Whole(segment.Recording).Text(Period)
                .Text(share.Detector).Text(share.Channel).Whole(share.Count).Number(share.Share, 4).EndRow();
        }
        return table;
    }

    private static byte[][] Words(Func<int, string?> word)
    {
        var words = new byte[byte.MaxValue + 1][];
        for (var value = 0; value < words.Length; value++)
            words[value] = Tsv.Encode(word(value));
        return words;
    }

    private static int HighestGroup(IReadOnlyList<DetectorRun> runs)
    {
        var highest = 0;
        foreach (var run in runs)
        {
            for (var i = 0; i < run.Events.Count; i++)
                highest = Math.Max(highest, run.Events[i].Group);
        }
        return highest;
    }

    /// <summary>The run whose next event comes first, or -1 when all are used up.</summary>
    private int Earliest(int[] next)
    {
        var (earliest, onset) = (-1, 0.0);
        for (var run = 0; run < next.Length; run++)
        {
            if (next[run] < runs[run].Events.Count && runs[run].Events[next[run]].OnsetSeconds is var seconds && (earliest < 0 || seconds < onset))
                (earliest, onset) = (run, seconds);
        }
        return earliest;
    }
}
