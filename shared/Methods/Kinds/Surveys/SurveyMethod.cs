using System.Runtime.InteropServices;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Settings;

namespace SozMap.Methods;

/// <summary>What a survey method measured on one tile of the fixed grid.</summary>
/// <param name="Segment">The tile.</param>
/// <param name="Plan">Its channels, with their dead time.</param>
/// <param name="Rows">As the method summed them up: by default a row for each channel, empty for a bad one.</param>
public sealed record SurveyTile(Segment Segment, CleaningPlan Plan, IReadOnlyList<float[]> Rows)
{
    public static SurveyTile Parse(Segment segment, CleaningPlan plan, byte[] stored)
    {
        using var reader = new BinaryReader(new MemoryStream(stored));
        var rows = new float[reader.ReadInt32()][];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = new float[reader.ReadInt32()];
            reader.ReadExactly(MemoryMarshal.AsBytes(rows[row].AsSpan()));
        }
        return new(segment, plan, rows);
    }

    internal static byte[] ToBytes(IReadOnlyList<float[]> rows)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(rows.Count);
        foreach (var row in rows)
        {
            writer.Write(row.Length);
            writer.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        }
        return stream.ToArray();
    }
}

/// <summary>
/// A method that looks through all recorded time before the analysis is planned. It measures each tile of a fixed grid
/// apart, and then reads the tiles in order and gives intervals, which join the timeline.
/// </summary>
public abstract class SurveyMethod : SegmentMethod
{
    public sealed override MethodScope Scope => MethodScope.Survey;

    public sealed override SettingsGroup Group => SettingsGroup.Survey;

    /// <summary>The labels of the states that it can find, by which a user can choose time.</summary>
    public virtual IReadOnlyList<string> States => [];

    public sealed override bool IsChosen(AnalysisSettings settings) => !settings.Survey.Skip.Contains(Name);

    /// <param name="tiles">
    /// In order of recording and time, and read as they are asked for. Files that follow each other appear as one
    /// recording.
    /// </param>
    /// <param name="settings">Of the analysis.</param>
    public abstract IAsyncEnumerable<TimelineInterval> ConcludeAsync(
        IAsyncEnumerable<SurveyTile> tiles,
        AnalysisSettings settings
    );

    /// <summary>Called for each good channel, from several threads.</summary>
    protected abstract float[] Measure(ChannelSignal channel, SegmentJob job);

    /// <summary>What is stored of a tile. Pool the channels here if the conclusion does not need each.</summary>
    protected virtual IReadOnlyList<float[]> SumUp(float[][] channels, SegmentJob job) => channels;

    private protected sealed override SegmentPass Begin(SegmentJob job) => new Pass(this, job);

    private sealed class Pass(SurveyMethod method, SegmentJob job) : SegmentPass
    {
        private readonly float[][] channels = [.. job.Signal.Plan.Channels.Select(_ => Array.Empty<float>())];

        public override void Examine(ChannelSignal channel) => channels[channel.Index] = method.Measure(channel, job);

        public override Task<byte[]> FinishAsync() =>
            job.Workers.RunAsync(() => SurveyTile.ToBytes(method.SumUp(channels, job)), job.Cancellation);
    }
}
