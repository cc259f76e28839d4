namespace SozMap.Testing;

/// <summary>
/// What a made-up vendor's file holds: contacts A1, A2 and so on in whole microvolts, a pause of ten seconds after the
/// first two, and a note one second after the pause.
/// </summary>
public sealed record PausedSignal(int Channels = 3, int Seconds = 4, int RateHz = 250)
{
    public const int PauseAtSeconds = 2;
    public const int PauseSeconds = 10;
    public const int NoteSeconds = 13;
    public const string Surname = "Surname";
    public const string Note = $"{Surname} wakes, calm";

    public static DateTime Start => new(2019, 4, 3, 23, 59, 55);

    /// <summary>By channel and stored sample.</summary>
    public Func<int, long, short> Value { get; init; } = (channel, sample) => (short)Planted.Pattern(channel, sample);

    public int Frames => Seconds * RateHz;

    public int PauseFrame => PauseAtSeconds * RateHz;

    public double SecondsAt(long frame) => ((double)frame / RateHz) + (frame < PauseFrame ? 0 : PauseSeconds);

    /// <summary>Pieces of at most so many frames, none of them across the pause.</summary>
    public IEnumerable<(int First, int Count)> Pieces(int most)
    {
        for (int first = 0, count; first < Frames; first += count)
        {
            count = Math.Min(most, (first < PauseFrame ? PauseFrame : Frames) - first);
            yield return (first, count);
        }
    }

    public short[] Interleaved(int first, int frames)
    {
        var values = new short[frames * Channels];
        for (var index = 0; index < values.Length; index++)
            values[index] = Value(index % Channels, first + (index / Channels));
        return values;
    }
}
