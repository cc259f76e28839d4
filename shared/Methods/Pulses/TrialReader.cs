using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Traces;

namespace SozMap.Methods.Pulses;

/// <summary>Cuts a stimulus's trials from a recording, in the montage and without its stimulated contacts.</summary>
internal sealed class TrialReader
{
    /// <summary>
    /// Channels are read in batches of about this many samples, so that memory does not follow their number.
    /// </summary>
    private const double BatchSamples = 16e6;

    private readonly IRecording recording;
    private readonly CleaningPlan plan;
    private readonly StimulusRun run;
    private readonly PulseSettings settings;

    public TrialReader(IRecording recording, CleaningPlan plan, StimulusRun run, PulseSettings settings)
    {
        this.recording = recording;
        this.run = run;
        this.settings = settings;
        // In an average reference, the stimulated contacts' artefact would reach every channel.
        this.plan = plan with
        {
            References =
            [
                .. plan.References.Select(inputs =>
                    inputs.Where(input => !IsStimulated(recording.Info.Channels[input].Name)).ToList() is [_, ..] others
                        ? others
                        : inputs
                ),
            ],
        };
        Channels =
        [
            .. Enumerable
                .Range(0, plan.Channels.Count)
                .Where(channel => plan.Channels[channel].IsGood && !plan.Channels[channel].Contacts.Any(IsStimulated)),
        ];
        var rateHz = Channels.Select(RateHz).DefaultIfEmpty(1).Max();
        BatchSize = (int)
            Math.Clamp(
                BatchSamples / (rateHz * (run.BeforeSeconds + run.AfterSeconds) * run.OnsetsSeconds.Count),
                1,
                Limits.Channels
            );
    }

    /// <summary>Indices into the plan's.</summary>
    public int[] Channels { get; }

    public int BatchSize { get; }

    /// <summary>Reads the samples now, and gives for each channel the work that prepares them.</summary>
    public Func<Epochs>[] Read(int[] channels)
    {
        var trials = channels.Select(_ => new List<float[]>()).ToArray();
        foreach (var onset in run.OnsetsSeconds)
        {
            using var segment = CleanSegment.Read(
                recording,
                plan,
                new TimeRange(onset - run.BeforeSeconds, onset + run.AfterSeconds).Widen(0.02),
                channels
            );
            foreach (var (i, channel) in channels.Index())
            {
                var trial = new float[
                    Math.Min(
                        Zero(channel) + Math.Max(1, (int)(run.AfterSeconds * RateHz(channel)) - 1),
                        segment.Count(channel)
                    )
                ];
                segment.Raw(
                    channel,
                    trial,
                    Math.Clamp(
                        segment.IndexAt(channel, onset) - Zero(channel),
                        0,
                        segment.Count(channel) - trial.Length
                    )
                );
                trials[i].Add(trial);
            }
        }
        return
        [
            .. channels.Select<int, Func<Epochs>>(
                (channel, i) =>
                    () =>
                        Epochs.Prepare(
                            plan.Channels[channel].Name,
                            RateHz(channel),
                            Zero(channel),
                            trials[i],
                            Mains(channel),
                            settings
                        )
            ),
        ];
    }

    /// <summary>The plan's other notches may be the stimuli's own harmonics.</summary>
    private IEnumerable<double> Mains(int channel) =>
        plan.Channels[channel].Notches.Where(notch => notch.IsMains).Select(notch => notch.FrequencyHz);

    private bool IsStimulated(string contact) => run.Contacts.Contains(contact, StringComparer.OrdinalIgnoreCase);

    private double RateHz(int channel) => recording.Info.Channels[plan.Channels[channel].Input].RateHz;

    private int Zero(int channel) => (int)(run.BeforeSeconds * RateHz(channel));
}
