using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Testing;

/// <summary>A recording whose every value follows from its channel and its stored sample.</summary>
public sealed class Planted(RecordingInfo info, Func<int, long, double> value) : IRecording
{
    public RecordingInfo Info => info;

    /// <summary>Whole microvolts within 1000 of zero, different in every channel and neighbouring sample.</summary>
    public static double Pattern(int channel, long sample) => (((channel * 37) + (sample * 11)) % 2001) - 1000;

    public static Planted Of(int channels, double rateHz, double seconds, Func<int, long, double> value = null) =>
        new(
            new()
            {
                Format = "test",
                Channels = [.. Enumerable.Range(1, channels).Select(number => Channel($"A{number}", rateHz))],
                Stretches = [new(new(0, seconds), 0)],
            },
            value ?? Pattern
        );

    public static ChannelInfo Channel(string name, double rateHz) =>
        new()
        {
            Label = name,
            Name = name,
            Type = ChannelType.Intracranial,
            RateHz = rateHz,
            Format = SampleFormat.Floating,
        };

    public Planted With(Func<RecordingInfo, RecordingInfo> change) => new(change(info), value);

    /// <summary>Two seconds, a pause of ten, and two more, with a note in each part.</summary>
    public static Planted Paused(int channels = 3, double rateHz = 256) =>
        Of(channels, rateHz, 4)
            .With(whole =>
                whole with
                {
                    Stretches = [new(new(0, 2), 0), new(new(12, 14), 2)],
                    Annotations = [new(0.5, 0, "réveil, <calme>"), new(12.5, 0.25, "seizure")],
                }
            );

    public void Read(SampleBlock block)
    {
        foreach (var channel in block.Channels)
        {
            var values = block.Floats(channel);
            var first = block.FirstSample(channel);
            for (var index = 0; index < values.Length; index++)
                values[index] = (float)value(channel, first + index);
        }
    }

    public void Dispose() { }
}
