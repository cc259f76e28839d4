using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.EcogSpikes;

/// <summary>
/// Kołodziej 2018: spikes in theatre, by the peak-to-peak amplitude of a narrow band where the slow signal shows no
/// artefact.
/// </summary>
internal sealed class EcogSpikeDetector(SegmentJob job) : Detector(job)
{
    /// <summary>Less says too little about the background to set a threshold by.</summary>
    private const double ShortestSeconds = 10;

    private readonly GridWindows windows = GridWindows.Of(
        job.Segment.Core,
        job.Segment.Statistics,
        job.Settings.Of<EcogSpikeSettings>()
    );
    private readonly List<(ChannelSwings Swings, List<(double Seconds, float SwingUv)> Peaks)> examined = [];

    private EcogSpikeSettings Settings => Job.Settings.Of<EcogSpikeSettings>();

    public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
    {
        using var stages = new GridStages(channel.Spectrum, channel.StartSeconds, Settings);
        var row = (
            stages.Swings(channel.Index, windows, channel.Plan.Dead),
            SpikePeaks.Find(stages.Spike.Samples, channel.StartSeconds, stages.Spike.RateHz, Settings.ApartMs / 1000)
        );
        lock (examined)
            examined.Add(row);
    }

    public override Task FinishAsync() => Job.Workers.UrgentForAsync(1, _ => Finish(), Job.Cancellation);

    private void Finish()
    {
        var rows = examined.OrderBy(row => row.Swings.Channel).ToList();
        var spikes = new Amplitudes(rows.Select(row => row.Swings.Spike));
        var artefacts = new Amplitudes(rows.Select(row => row.Swings.Artefact));
        if (spikes.IsEmpty || artefacts.IsEmpty)
            return;
        if (
            Job.Segment.Statistics.Seconds < ShortestSeconds
            && (Settings.SpikeThresholdUv is null || Settings.ArtefactThresholdUv is null)
        )
        {
            Warnings.Add(
                $"The detector ecog-spikes skips stretches under {ShortestSeconds} s, which are too short to "
                    + $"set its thresholds. Give {SettingName.SpikeThreshold} and {SettingName.ArtefactThreshold}, "
                    + "or more time."
            );
            return;
        }
        var byNetwork = Settings.Thresholds == ThresholdRule.Network;
        var spikeUv = Settings.SpikeThresholdUv
            ?? (
                byNetwork
                    ? ThresholdNetwork.ForSpikes.ThresholdUv(spikes.Curve)
                    : spikes.RobustThresholdUv(Settings.RobustSpikeSd)
            );
        var artefactUv = Settings.ArtefactThresholdUv
            ?? (
                byNetwork
                    ? ThresholdNetwork.ForArtefacts.ThresholdUv(artefacts.Curve)
                    : artefacts.RobustThresholdUv(Settings.RobustArtefactSd)
            );
        var logic = new GridLogic([.. rows.Select(row => row.Swings)], windows, spikeUv, artefactUv, Settings);
        foreach (var (row, (swings, peaks)) in rows.Index())
        {
            if (logic.IsRowRemoved(row))
            {
                Warnings.Add(
                    Invariant(
                        $"The detector ecog-spikes takes {Job.Signal.Plan.Channels[swings.Channel].Name} for a floating contact, and leaves it out where it discharges in {100 * Settings.RowShare:0}% of the windows. "
                    ) + "If it truly spikes without pause, raise detection.ecog_spikes.row_share."
                );
                continue;
            }
            Sought[swings.Channel].Add(EventType.Spike);
            foreach (
                var (seconds, swingUv) in peaks.Where(peak =>
                    peak.SwingUv >= spikeUv && logic.IsCandidate(row, windows.Nearest(peak.Seconds))
                )
            )
            {
                var window = windows.Nearest(seconds);
                Events[swings.Channel]
                    .Add(
                        new()
                        {
                            OnsetSeconds = seconds - SpikePeaks.HalfWidthSeconds,
                            DurationSeconds = (float)(2 * SpikePeaks.HalfWidthSeconds),
                            Channel = swings.Channel,
                            Type = logic.IsDischarge(row, window) ? EventType.Spike : EventType.Artefact,
                            Reason =
                                logic.IsDischarge(row, window) ? ArtefactReason.None
                                : logic.IsArtefact(row, window) ? ArtefactReason.Movement
                                : ArtefactReason.ManyChannels,
                            Amplitude = swingUv,
                            SalienceDb = (float)(20 * Math.Log10(swingUv / spikes.Curve.MedianUv)),
                        }
                    );
            }
        }
        Details = Json.ToBytes(
            new GridDetails(
                spikeUv,
                artefactUv,
                spikes.Curve,
                artefacts.Curve,
                [.. rows.Select((_, row) => logic.Summarise(row))]
            )
        );
    }
}
