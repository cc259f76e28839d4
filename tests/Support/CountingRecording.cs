using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Pipeline;

namespace SozMap.Testing;

/// <summary>Every stored value follows from its channel and its index, so a misplaced sample shows.</summary>
public sealed class CountingRecording(double seconds, params double[] ratesHz) : IRecording, IRecordingSource
{
    public RecordingInfo Info { get; init; } =
        new()
        {
            Format = "test",
            Stretches = [new(new(0, seconds), 0)],
            Channels =
            [
                .. ratesHz.Select(
                    (rate, index) =>
                        new ChannelInfo
                        {
                            Label = $"A{index + 1}",
                            Name = $"A{index + 1}",
                            Type = ChannelType.Seeg,
                            RateHz = rate,
                            Format = index % 2 == 0 ? SampleFormat.Sixteen : SampleFormat.Floating,
                        }
                ),
            ],
        };

    public double SegmentSeconds { get; init; } = 120;

    public Analysis AnalysisOf(string site, string patient, string recordingId = "r1") =>
        Planner.Create(
            site,
            patient,
            new() { Time = new() { SegmentSeconds = SegmentSeconds } },
            [new(1, recordingId, Info, null, [])],
            []
        );

    public void Read(SampleBlock block)
    {
        foreach (var channel in block.Channels)
        {
            for (var (i, count, first) = (0, block.Count(channel), block.FirstSample(channel)); i < count; i++)
            {
                var value = (short)(((first + i) * 7) + channel);
                if (Info.Channels[channel].Format == SampleFormat.Sixteen)
                    block.Shorts(channel)[i] = value;
                else
                    block.Floats(channel)[i] = value + 0.25f;
            }
        }
    }

    public Task<IRecording> OpenAsync(Analysis analysis, int recording, CancellationToken cancellation) =>
        Task.FromResult<IRecording>(this);

    public void Dispose() { }
}
