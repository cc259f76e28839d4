using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Methods.Spikes;

namespace SozMap.Methods.Hfo;

/// <summary>
/// `hfo`: ripples and fast ripples, told from transients by their shape in a whitened time-frequency plane, which is
/// the idea of Roehri 2016. <see cref="Background"/> whitens and finds seeds, <see cref="Pursuit"/> explains each,
/// and <see cref="Bursts"/> sets the threshold.
/// </summary>
internal sealed class HfoDetector(SegmentJob job) : Detector(job)
{
    /// <summary>An oscillation this near a spike rides on it.</summary>
    private const double SpikeReachSeconds = 0.02;

    private readonly Hum?[] hums = new Hum?[job.Signal.Plan.Channels.Count];

    public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
    {
        var settings = Job.Settings.Of<HfoSettings>();
        var events = Events[channel.Index];
        var layout = Layout.For(bands.Min(band => band.LowHz), bands.Max(band => band.HighHz), channel.Spectrum);
        var background = new Background(channel, layout);
        Sought[channel.Index].AddRange(bands.SelectMany(Bands.TypesOf));
        if (background.IsSilent)
            return;
        hums[channel.Index] = Hum.Find(channel, layout, background, bands, settings.ContinuousRatio);

        using var white = background.Whiten(channel.Spectrum);
        var pursuit = new Pursuit(layout, background, white, channel, settings);
        var bursts = Bursts.Join(
            pursuit.Run(count =>
                bands.Min(band => Bursts.LeastAcceptable(count, band, Job.Signal.Time.Seconds, settings))
            ),
            layout.LowHz
        );
        events.AddRange(
            bursts
                .Where(burst => burst.Reason != ArtefactReason.None)
                .Select(burst => Describe(channel, burst, EventType.Artefact))
        );

        var spikes = ChannelSpikes.Of(channel).Events.FindAll(spike => spike.Type == EventType.Spike);
        var oscillations = bursts.Where(burst => burst.Reason == ArtefactReason.None).ToList();
        foreach (var band in bands)
        {
            // Oscillations are far likelier on spikes, which take little of the time, so the two are judged apart.
            foreach (
                var kind in oscillations
                    .Where(burst => burst.Hz >= band.LowHz && burst.Hz < band.HighHz)
                    .GroupBy(RidesOnSpike)
            )
            {
                var seconds = kind.Key
                    ? spikes.Sum(spike => spike.DurationSeconds + (2 * SpikeReachSeconds))
                    : Job.Signal.Time.Seconds;
                events.AddRange(
                    Bursts
                        .Accept(kind, band, seconds, settings)
                        .Select(accepted =>
                            Describe(channel, accepted.Burst, Bands.TypeOf(band, accepted.Burst.Hz)) with
                            {
                                Confidence = (float)accepted.Confidence,
                                Traits =
                                    (kind.Key ? EventTraits.OnSpike : EventTraits.None)
                                    | (
                                        accepted.Burst.EndSeconds - accepted.Burst.StartSeconds
                                        >= settings.ContinuousSeconds
                                            ? EventTraits.Continuous
                                            : EventTraits.None
                                    ),
                            }
                        )
                );
            }
            oscillations.RemoveAll(burst => burst.Hz >= band.LowHz && burst.Hz < band.HighHz);
        }

        bool RidesOnSpike(Burst burst) =>
            ChannelSpikes
                .Of(channel)
                .At(channel.StartSeconds + ((burst.StartSeconds + burst.EndSeconds) / 2), SpikeReachSeconds)
                is { Type: EventType.Spike };
    }

    public override Task FinishAsync()
    {
        var channels = Job.Signal.Plan.Channels;
        WidespreadEvents.Reject(Events, channels, Job.Settings.Of<HfoSettings>().CrowdShare);

        // A hump that several electrodes share comes from equipment.
        foreach (var (index, hum) in hums.Index())
        {
            if (
                hum is not null
                && channels
                    .Where((_, other) => hums[other] is { } peer && Math.Abs(peer.Voice - hum.Voice) <= 1)
                    .DistinctBy(channel => channel.Electrode)
                    .Count() <= 2
            )
                Events[index].AddRange(hum.Events);
        }
        return Task.CompletedTask;
    }

    private static DetectedEvent Describe(ChannelSignal channel, Burst burst, EventType type)
    {
        var startSeconds = Math.Max(0, burst.StartSeconds);
        return new()
        {
            OnsetSeconds = channel.StartSeconds + startSeconds,
            DurationSeconds = (float)(burst.EndSeconds - startSeconds),
            Channel = channel.Index,
            Type = type,
            Reason = burst.Reason,
            Amplitude = (float)burst.Amplitude,
            FrequencyHz = (float)burst.Hz,
            Cycles = type == EventType.Artefact ? float.NaN : (float)(burst.Hz * (burst.EndSeconds - startSeconds)),
            SalienceDb = (float)(10 * Math.Log10(burst.Energy)),
        };
    }
}
