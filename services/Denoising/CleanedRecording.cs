using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Denoising;

/// <summary>
/// A recording as the detectors see it: the montage, with each segment's own notches and bad contacts. Other inputs
/// pass through unchanged. It holds one segment, and the source stays its caller's to dispose.
/// </summary>
public sealed class CleanedRecording : IRecording
{
    private readonly Lock gate = new();
    private readonly Workers workers;
    private readonly IRecording source;
    private readonly AnalysisSettings settings;
    private readonly Action<string> warn;

    /// <summary>For each channel, its input, and its index in a plan if it has one.</summary>
    private readonly (int Input, int? Planned)[] origins;
    private readonly float[]?[] clean;
    private (TimeRange Core, CleanSegment Samples)? held;

    public CleanedRecording(IRecording source, AnalysisSettings settings, Action<string> warn)
    {
        this.source = source;
        this.settings = settings;
        this.warn = warn;
        var inputs = source.Info.Channels;
        var plan = Cleaner.MontageOnly(source.Info, settings.Cleaning);
        origins =
        [
            .. plan
                .Channels.Select((channel, index) => (channel.Input, Planned: (int?)index))
                .Concat(
                    inputs
                        .Index()
                        .Where(input => !input.Item.IsBrain)
                        .Select(input => (Input: input.Index, Planned: default(int?)))
                )
                .OrderBy(origin => plan.References.Count == 0 ? origin.Input : 0),
        ];
        Info = source.Info with
        {
            Channels =
            [
                .. origins.Select(origin =>
                    origin.Planned is { } index
                        ? Describe(plan.Channels[index], inputs[origin.Input])
                        : inputs[origin.Input]
                ),
            ],
        };
        clean = new float[]?[origins.Length];
        workers = new(Environment.ProcessorCount);
    }

    public RecordingInfo Info { get; }

    public void Read(SampleBlock block)
    {
        var derived = block.Channels.Where(channel => origins[channel].Planned is not null).ToList();
        var others = block.Channels.Where(channel => origins[channel].Planned is null).ToList();
        using (var read = new SampleBlock(source.Info, block.Stored, others.Select(channel => origins[channel].Input)))
        {
            source.Read(read);
            others.ForEach(channel => read.Bytes(origins[channel].Input).CopyTo(block.Bytes(channel)));
        }
        derived.ForEach(channel => block.Bytes(channel).Clear());
        lock (gate)
        {
            foreach (
                var stretch in Info.Stretches.Where(stretch =>
                    derived.Count > 0 && stretch.ToStored(stretch.Time).Overlaps(block.Stored)
                )
            )
            {
                var seconds = settings.Time.SegmentSeconds;
                for (
                    var index = Math.Floor(
                        Math.Max(0, block.Stored.StartSeconds - stretch.StoredStartSeconds) / seconds
                    );
                    ;
                    index++
                )
                {
                    var core = new TimeRange(
                        stretch.Time.StartSeconds + (index * seconds),
                        stretch.Time.StartSeconds + ((index + 1) * seconds)
                    ).Clip(stretch.Time);
                    if (core.Seconds <= 0 || stretch.ToStored(core.StartSeconds) >= block.Stored.EndSeconds)
                        break;
                    Fill(block, derived, stretch, core);
                }
            }
        }
    }

    public void Dispose()
    {
        held?.Samples.Dispose();
        workers.Dispose();
    }

    private static ChannelInfo Describe(PlannedChannel planned, ChannelInfo input) =>
        input with
        {
            Label = planned.Reference is null ? input.Label : planned.Name,
            Name = planned.Name,
            Format = SampleFormat.Floating,
            Gain = 1,
            Offset = 0,
            Electrode = planned.Contacts.Count == 1 ? input.Electrode : null,
            Number = planned.Contacts.Count == 1 ? input.Number : null,
            Pair = planned.Contacts.Count == 2 ? planned.Contacts : null,
            BadReason = planned.BadReason,
        };

    private void Fill(SampleBlock block, List<int> channels, Stretch stretch, TimeRange core)
    {
        var samples = Hold(stretch, core);
        var stored = stretch.ToStored(core);
        var padded = stretch.ToStored(samples.Time);
        workers
            .ForAsync(
                channels.Count,
                index =>
                {
                    var channel = channels[index];
                    var info = Info.Channels[channels[index]];
                    var values = clean[channel] ??= samples.Clean(origins[channel].Planned ?? 0);
                    var origin = info.SampleAt(padded.StartSeconds);
                    var first = block.FirstSample(channel);
                    var from = Math.Max(Math.Max(first, origin), info.SampleAt(stored.StartSeconds));
                    var to = Math.Min(
                        Math.Min(first + block.Count(channel), origin + values.Length),
                        info.SampleAt(stored.EndSeconds)
                    );
                    if (to > from)
                        values
                            .AsSpan((int)(from - origin), (int)(to - from))
                            .CopyTo(block.Floats(channel)[(int)(from - first)..]);
                },
                CancellationToken.None
            )
            .GetAwaiter()
            .GetResult();
    }

    /// <summary>As in an analysis, a short last segment takes its notches from a full-length window.</summary>
    private CleanSegment Hold(Stretch stretch, TimeRange core)
    {
        if (held is { } same && same.Core == core)
            return same.Samples;
        held?.Samples.Dispose();
        held = null;
        Array.Clear(clean);
        var statistics = new TimeRange(core.EndSeconds - settings.Time.SegmentSeconds, core.EndSeconds).Clip(
            stretch.Time
        );
        var padded = statistics.Widen(settings.Time.MarginSeconds).Clip(stretch.Time);
        var plan = Cleaner
            .PlanAsync(
                source,
                statistics,
                padded,
                settings.Cleaning,
                settings.Detection.Band,
                workers,
                CancellationToken.None
            )
            .GetAwaiter()
            .GetResult();
        foreach (var warning in plan.Warnings)
            warn(warning);
        foreach (
            var contact in plan.BadContacts.Where(contact =>
                Info.Channels.All(channel =>
                    channel.BadReason is null || !(channel.Pair ?? [channel.Name]).Contains(contact.Name)
                )
            )
        )
            warn(
                $"{contact.Name} is bad for some or all of the time. "
                    + "It is written all the same, but is then neither denoised nor part of an average."
            );
        held = (core, CleanSegment.Read(source, plan, padded));
        return held.Value.Samples;
    }
}
