using System.Runtime.InteropServices;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Settings;

namespace SozMap.Methods;

/// <summary>What a survey method measured on one tile of the fixed grid.</summary>
/// <param name="Segment">The tile.</param>
/// <param name="Plan">Its channels, with their dead time.</param>
/// <param name="Rows">For each channel, what was measured; empty for a bad one.</param>
public sealed record SurveyTile(Segment Segment, CleaningPlan Plan, IReadOnlyList<byte[]> Rows)
{
    /// <summary>A channel's row, as the values that were packed into it.</summary>
    public ReadOnlySpan<T> Row<T>(int channel)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Rows[channel]);

    public static SurveyTile Parse(Segment segment, CleaningPlan plan, byte[] stored)
    {
        using var reader = new BinaryReader(new MemoryStream(stored));
        var rows = new byte[reader.ReadInt32()][];
        for (var row = 0; row < rows.Length; row++)
            rows[row] = reader.ReadBytes(reader.ReadInt32());
        return new(segment, plan, rows);
    }

    internal static byte[] ToBytes(byte[][] rows)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(rows.Length);
        foreach (var row in rows)
        {
            writer.Write(row.Length);
            writer.Write(row);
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

    /// <summary>It gives seizure candidates, which the report then scores against the marked seizures.</summary>
    public virtual bool SeeksSeizures => false;

    public sealed override bool IsChosen(AnalysisSettings settings) => !settings.Survey.Skip.Contains(Name);

    /// <param name="tiles">
    /// In order of recording and time, and read from the store each time that they are gone through. Files that follow
    /// each other appear as one recording.
    /// </param>
    /// <param name="settings">Of the analysis.</param>
    public abstract IAsyncEnumerable<TimelineInterval> ConcludeAsync(
        IAsyncEnumerable<SurveyTile> tiles,
        AnalysisSettings settings
    );

    protected static byte[] Pack<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();

    /// <summary>Called for each good channel, from several threads. What it gives is stored, so keep it small.</summary>
    protected abstract byte[] Measure(ChannelSignal channel, SegmentJob job);

    private protected sealed override SegmentPass Begin(SegmentJob job) => new Pass(this, job);

    private sealed class Pass(SurveyMethod method, SegmentJob job) : SegmentPass
    {
        private readonly byte[][] channels = [.. job.Signal.Plan.Channels.Select(_ => Array.Empty<byte>())];

        public override void Examine(ChannelSignal channel) => channels[channel.Index] = method.Measure(channel, job);

        public override Task<byte[]> FinishAsync() => Task.FromResult(SurveyTile.ToBytes(channels));
    }
}
