using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;

namespace SozMap.Methods;

/// <summary>
/// A method that gives each channel a value in each segment, higher where the onset zone is likelier. The values are
/// pooled by the time that they were measured on. Override <see cref="Measure"/>, or <see cref="MeasureAllAsync"/> for
/// a marker of the whole network.
/// </summary>
public abstract class MarkerMethod : SegmentMethod
{
    /// <summary>Interictal time, or each seizure's search window.</summary>
    public override MethodScope Scope => MethodScope.Interictal;

    public sealed override SettingsGroup Group => SettingsGroup.Markers;

    /// <summary>Such as "µV"; empty for an index.</summary>
    public abstract string Unit { get; }

    public sealed override bool IsChosen(AnalysisSettings settings) => settings.Markers.Chosen.Contains(Name);

    /// <summary>Called for each good channel, from several threads. Null where it cannot be measured.</summary>
    protected virtual double? Measure(ChannelSignal channel, SegmentJob job) => null;

    /// <summary>
    /// Called after the last channel, to fill in or change the values, one for each of the plan's channels.
    /// </summary>
    protected virtual Task MeasureAllAsync(SegmentJob job, double?[] values, List<string> warnings) =>
        Task.CompletedTask;

    private protected sealed override SegmentPass Begin(SegmentJob job) => new Pass(this, job);

    private sealed class Pass(MarkerMethod method, SegmentJob job) : SegmentPass
    {
        private readonly double?[] values = new double?[job.Signal.Plan.Channels.Count];

        public override void Examine(ChannelSignal channel) => values[channel.Index] = method.Measure(channel, job);

        public override async Task<byte[]> FinishAsync()
        {
            var warnings = new List<string>();
            await method.MeasureAllAsync(job, values, warnings);
            var measured = new List<ChannelValue>();
            foreach (var (index, channel) in job.Signal.Plan.Channels.Index())
            {
                if (channel.IsGood && values[index] is { } value && double.IsFinite(value))
                    measured.Add(new(index, value, channel.LiveSeconds(job.Segment.Core)));
            }
            return Json.ToBytes(new ChannelValues(method.Name, measured, warnings));
        }
    }
}
