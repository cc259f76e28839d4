using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Timeline;

namespace SozMap.Reporting.Tables;

/// <summary>One segment's rows of the tables that grow with the recording.</summary>
internal sealed class SegmentRows(Stay stay, Segment segment, CleaningPlan plan, SegmentEvents? events)
{
    public static readonly string[] EventColumns =
    [
        "onset",
        "duration",
        "channel",
        "type",
        "detector",
        "amplitude_uv",
        "frequency_hz",
        "recording",
        "cycles",
        "confidence",
        "salience_db",
        "on_spike",
        "continuous",
        "group",
        "reason",
    ];

    public static readonly string[] PeriIctalColumns = [.. EventColumns, "seizure_number"];

    public static readonly string[] NoiseColumns =
    [
        "onset",
        "channel",
        "frequency_hz",
        "width_hz",
        "recording",
        "duration",
        "period",
        "power_uv2",
        "relative_power",
        "mains",
    ];

    public static readonly string[] EpochColumns =
    [
        "onset",
        "duration",
        "recording",
        "period",
        "detector",
        "channel",
        "count",
        "share",
    ];

    private readonly IReadOnlyList<DetectorRun> runs = events?.Runs ?? [];
    private readonly FileTime start = stay.Locate(segment.Recording, segment.Core.StartSeconds);

    public Segment Segment => segment;

    /// <summary>The highest group id of its events.</summary>
    public int Groups { get; } = HighestGroup(events?.Runs ?? []);

    private string Period =>
        segment.Purpose switch
        {
            SegmentPurpose.Interictal => "interictal",
            SegmentPurpose.PeriIctal => "peri-ictal",
            SegmentPurpose.Seizure => "seizure",
            _ => "stimulation",
        };

    /// <summary>
    /// The detectors' events merged in order of onset, with group ids that follow those of earlier segments.
    /// </summary>
    public ReadOnlyMemory<byte> Events(long groupsBefore) =>
        TableBytes.Rows(segment.Purpose == SegmentPurpose.PeriIctal ? PeriIctalColumns : EventColumns, table =>
        {
            var next = new int[runs.Count];
            while (Earliest(next) is >= 0 and var run)
            {
                var found = runs[run].Events[next[run]++];
                var onset = stay.Locate(segment.Recording, found.OnsetSeconds);
                table
                    .Seconds(onset.Seconds)
                    .Seconds(found.DurationSeconds)
                    .Text(plan.Channels[found.Channel].Name)
                    .Text(found.Type.Word())
                    .Text(runs[run].Detector)
                    .Measure(found.Amplitude)
                    .Number(found.FrequencyHz, 1)
                    .Whole(onset.Recording)
                    .Number(found.Cycles, 1)
                    .Number(found.Confidence, 3)
                    .Number(found.SalienceDb, 1)
                    .Flag((found.Traits & EventTraits.OnSpike) != 0)
                    .Flag((found.Traits & EventTraits.Continuous) != 0)
                    .Whole(found.Group > 0 ? groupsBefore + found.Group : null)
                    .Text(found.Reason.Word());
                if (segment.Purpose == SegmentPurpose.PeriIctal)
                    table.Whole(segment.Episode);
                table.EndRow();
            }
        });

    public ReadOnlyMemory<byte> Noise() => TableBytes.Rows(NoiseColumns, table =>
        {
            foreach (var channel in plan.Channels)
            {
                foreach (var notch in channel.Notches)
                {
                    table
                        .Seconds(start.Seconds)
                        .Text(channel.Name)
                        .Number(notch.FrequencyHz, 3)
                        .Number(notch.WidthHz, 3)
                        .Whole(start.Recording)
                        .Seconds(segment.Core.Seconds)
                        .Text(Period)
                        .Measure(notch.Power)
                        .Measure(notch.RelativePower)
                        .Flag(notch.IsMains)
                        .EndRow();
                }
            }
        });

    public ReadOnlyMemory<byte> Epochs() => TableBytes.Rows(EpochColumns, table =>
        {
            foreach (var share in events is null ? [] : EpochShare.Of(plan, events))
            {
                table
                    .Seconds(start.Seconds)
                    .Seconds(segment.Core.Seconds)
                    .Whole(start.Recording)
                    .Text(Period)
                    .Text(share.Detector)
                    .Text(share.Channel)
                    .Whole(share.Count)
                    .Number(share.Share, 5)
                    .EndRow();
            }
        });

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
        var earliest = -1;
        var onset = 0.0;
        for (var run = 0; run < next.Length; run++)
        {
            if (
                next[run] < runs[run].Events.Count
                && runs[run].Events[next[run]].OnsetSeconds is var seconds
                && (earliest < 0 || seconds < onset)
            )
            {
                earliest = run;
                onset = seconds;
            }
        }
        return earliest;
    }
}
