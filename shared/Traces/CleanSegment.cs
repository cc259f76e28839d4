using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Recordings;
using SozMap.Signal;

namespace SozMap.Traces;

/// <summary>
/// Some time of a recording, read through a cleaning plan. It holds the stored samples, and derives a channel when
/// asked. Channels are indices into the plan's. Several threads may ask at once.
/// </summary>
public sealed class CleanSegment : IDisposable
{
    /// <summary>A notch needs this long a continuation of its tone where the recording gives it no margin.</summary>
    private const double UnsettledGapSeconds = 4;

    private const double GapSeconds = 0.5;

    /// <summary>A shorter read may have margins too short for a notch to settle in.</summary>
    private const double SettledSeconds = 30;

    private readonly Lazy<SampleBlock> samples;
    private readonly Func<int, Spectrum?>? known;
    private readonly Stretch stretch;
    private readonly Lazy<Scratch>[] references;

    /// <summary>
    /// Takes over a block that has been read, which must hold the inputs of the channels that will be asked for.
    /// </summary>
    public CleanSegment(SampleBlock block, CleaningPlan plan, TimeRange time)
        : this(block.Info, new(block), plan, time, null) { }

    private CleanSegment(
        RecordingInfo info,
        Lazy<SampleBlock> samples,
        CleaningPlan plan,
        TimeRange time,
        Func<int, Spectrum?>? known
    )
    {
        Info = info;
        this.samples = samples;
        Plan = plan;
        Time = time;
        this.known = known;
        stretch = StretchOf(info, time);
        references = [.. plan.References.Select(inputs => new Lazy<Scratch>(() => Mean(inputs)))];
    }

    public CleaningPlan Plan { get; }

    /// <summary>What was read.</summary>
    public TimeRange Time { get; }

    public RecordingInfo Info { get; }

    /// <summary>
    /// The margins let notches settle, so a channel's spectrum is its <see cref="RawSpectrum"/> notched.
    /// </summary>
    public bool IsSettled =>
        Time.StartSeconds > stretch.Time.StartSeconds
        && Time.EndSeconds < stretch.Time.EndSeconds
        && Time.Seconds >= SettledSeconds;

    private SampleBlock Block => samples.Value;

    /// <summary>
    /// Reads the part of a time that lies in the stretch which holds its middle. Add a margin of a second or more to
    /// what you want, for notches to settle. Without <paramref name="channels"/>, reads all of the plan's, bad ones
    /// too.
    /// </summary>
    public static CleanSegment Read(
        IRecording recording,
        CleaningPlan plan,
        TimeRange time,
        IEnumerable<int>? channels = null
    )
    {
        var inputs = InputsOf(plan, channels?.Select(channel => plan.Channels[channel]) ?? plan.Channels);
        time = time.Clip(StretchOf(recording.Info, time).Time);
        return new(ReadInputs(recording, time, inputs), plan, time);
    }

    /// <summary>
    /// A segment whose samples are read only when needed: <paramref name="known"/> may hand over a channel's
    /// <see cref="RawSpectrum"/>.
    /// </summary>
    public static CleanSegment ReadLater(
        IRecording recording,
        CleaningPlan plan,
        TimeRange time,
        Func<int, Spectrum?> known
    ) => new(recording.Info, new(() => ReadInputs(recording, time, InputsOf(plan, plan.Channels))), plan, time, known);

    /// <summary>The stored samples of a time inside one stretch.</summary>
    public static SampleBlock ReadInputs(IRecording recording, TimeRange time, IEnumerable<int> inputs)
    {
        var block = new SampleBlock(recording.Info, StretchOf(recording.Info, time).ToStored(time), inputs);
        try
        {
            recording.Read(block);
            return block;
        }
        catch
        {
            block.Dispose();
            throw;
        }
    }

    public double RateHz(int channel) => Info.Channels[Plan.Channels[channel].Input].RateHz;

    public int Count(int channel) => (int)(SampleAt(channel, Time.EndSeconds) - SampleAt(channel, Time.StartSeconds));

    /// <summary>The time of a channel's first sample.</summary>
    public double StartSeconds(int channel) =>
        (SampleAt(channel, Time.StartSeconds) / RateHz(channel))
        - stretch.StoredStartSeconds
        + stretch.Time.StartSeconds;

    /// <summary>The nearest sample, from 0 to <see cref="Count"/>.</summary>
    public int IndexAt(int channel, double seconds) =>
        (int)Math.Clamp(Math.Round((seconds - StartSeconds(channel)) * RateHz(channel)), 0, Count(channel));

    /// <summary>
    /// The montage without notches, in the channel's unit, from a sample on. A missing value repeats the one before it.
    /// </summary>
    public void Raw(int channel, Span<float> target, int first = 0)
    {
        var planned = Plan.Channels[channel];
        var others = planned.Reference is { } index ? Plan.References[index] : [];
        if (others is [var other] && IsSixteen(planned.Input) && IsSixteen(other))
        {
            var a = Info.Channels[planned.Input];
            var b = Info.Channels[other];
            Kernels.Best.Mix(
                Block.Shorts(planned.Input)[first..],
                (float)a.Gain,
                Block.Shorts(other)[first..],
                (float)-b.Gain,
                (float)(a.Offset - b.Offset),
                target
            );
            return;
        }
        if (others.Count > 1)
            TensorPrimitives.Negate(
                references[planned.Reference!.Value].Value.Span.Slice(first, target.Length),
                target
            );
        else
            target.Clear();
        if (others.Count == 1)
            Inputs.Add(Block, others[0], first, -1, target);
        Inputs.Add(Block, planned.Input, first, 1, target);
    }

    public float[] Raw(int channel)
    {
        var samples = new float[Count(channel)];
        Raw(channel, samples);
        return samples;
    }

    /// <summary>Of some samples of the montage, without notches.</summary>
    public Spectrum RawSpectrum(int channel, int first, int count) => Transform(channel, first, count, GapSeconds, []);

    /// <summary>Of the montage, with the plan's notches. Filters, envelopes and wavelets start from here.</summary>
    public Spectrum Spectrum(int channel)
    {
        var notches = Plan.Channels[channel].Notches;
        var spectrum =
            IsSettled || notches.Count == 0
                ? known?.Invoke(channel) ?? RawSpectrum(channel, 0, Count(channel))
                : Transform(
                    channel,
                    0,
                    Count(channel),
                    UnsettledGapSeconds,
                    [.. notches.Select(notch => notch.FrequencyHz)]
                );
        foreach (var notch in notches)
            spectrum.Notch(notch.FrequencyHz, notch.WidthHz);
        return spectrum;
    }

    /// <summary>The montage with the plan's notches, and through a filter if given.</summary>
    public float[] Clean(int channel, Butterworth? filter = null)
    {
        if (filter is null && Plan.Channels[channel].Notches.Count == 0)
            return Raw(channel);
        using var spectrum = Spectrum(channel);
        using var waveform = spectrum.ToWaveform(filter);
        return waveform.Samples[..Count(channel)].ToArray();
    }

    public void Dispose()
    {
        if (samples.IsValueCreated)
            Block.Dispose();
        foreach (var reference in references.Where(reference => reference.IsValueCreated))
            reference.Value.Dispose();
    }

    private static Stretch StretchOf(RecordingInfo info, TimeRange time) =>
        info.StretchAt((time.StartSeconds + time.EndSeconds) / 2)
        ?? info.Stretches.FirstOrDefault(stretch => stretch.Time.Overlaps(time))
        ?? throw new InputException(
            FormattableString.Invariant(
                $"Nothing was recorded from {time.StartSeconds:0.###} to {time.EndSeconds:0.###} s."
            )
        );

    private static IEnumerable<int> InputsOf(CleaningPlan plan, IEnumerable<PlannedChannel> channels) =>
        channels.SelectMany(channel =>
            channel.Reference is { } reference ? plan.References[reference].Append(channel.Input) : [channel.Input]
        );

    private long SampleAt(int channel, double seconds) =>
        Info.Channels[Plan.Channels[channel].Input].SampleAt(stretch.ToStored(seconds));

    private Spectrum Transform(int channel, int first, int count, double gapSeconds, double[] tonesHz)
    {
        using var circle = Scratch.Rent(Fft.LengthFor(count + (int)(gapSeconds * RateHz(channel))));
        Raw(channel, circle.Span[..count], first);
        return Signal.Spectrum.OfCircle(circle.Span, count, RateHz(channel), tonesHz);
    }

    private bool IsSixteen(int input) => Info.Channels[input].Format == SampleFormat.Sixteen;

    private Scratch Mean(IReadOnlyList<int> inputs)
    {
        var mean = Scratch.Rent(Block.Count(inputs[0]));
        mean.Span.Clear();
        foreach (var input in inputs)
            Inputs.Add(Block, input, 0, 1.0 / inputs.Count, mean.Span);
        return mean;
    }
}
