using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Simulation;

namespace SozMap.Benchmarks.Speed;

/// <summary>A simulated patient repeated, since simulating a day would take longer than analysing it.</summary>
internal static class Looped
{
    /// <summary>Writes an EDF file that lasts a whole multiple of the scenario.</summary>
    public static string Write(string path, Scenario scenario, int repeats)
    {
        using var patient = new SimulatedPatient(scenario);
        using var once = new SampleBlock(patient.Info, new(0, scenario.Seconds));
        patient.Read(once);
        EdfWriter.Write(
            path,
            new Loop(
                patient.Info with
                {
                    Stretches = [new(new(0, scenario.Seconds * repeats), 0)],
                    Annotations = [],
                },
                once
            ),
            new()
        );
        return path;
    }

    private sealed class Loop(RecordingInfo info, SampleBlock once) : IRecording
    {
        public RecordingInfo Info => info;

        public void Read(SampleBlock block)
        {
            foreach (var channel in block.Channels)
            {
                var source = once.Bytes(channel);
                var target = block.Bytes(channel);
                for (
                    var at = (int)(block.FirstSample(channel) * info.Channels[channel].BytesPerSample % source.Length);
                    !target.IsEmpty;
                    at = 0
                )
                {
                    var count = Math.Min(target.Length, source.Length - at);
                    source.Slice(at, count).CopyTo(target);
                    target = target[count..];
                }
            }
        }

        public void Dispose() { }
    }
}
