namespace SozMap.Benchmarks.Patients;

/// <summary>A patient of the MNI Open iEEG Atlas: a minute of normal cortex for each stage that was recorded.</summary>
internal sealed record HealthyPatient(string Id, IReadOnlyList<Clip> Minutes)
{
    private const int FewestStages = 3;
    private const int FewestChannels = 8;
    private const int StageSamples = 60 * Clip.RateHz;
    private const int FadeSamples = Clip.RateHz / 2;

    /// <summary>The channels that every stage has.</summary>
    public IReadOnlyList<string> CommonNames =>
        [.. Minutes[0].Names.Where(name => Minutes.All(minute => minute.Names.Contains(name)))];

    public bool HasNight => Minutes.Count >= FewestStages && CommonNames.Count >= FewestChannels;

    /// <summary>Reads the files named PATIENT-STAGE.edf.</summary>
    public static List<HealthyPatient> ReadAll(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*.edf")
                .Order(StringComparer.Ordinal)
                .GroupBy(path => Path.GetFileName(path).Split('-')[0])
                .Select(files => new HealthyPatient(files.Key, [.. files.Select(Clip.Read)])),
        ];

    /// <summary>The stages in a random order, a minute of each, fading into one another.</summary>
    public Clip Night(Random random)
    {
        var order = Minutes.ToArray();
        random.Shuffle(order);
        var names = CommonNames;
        return new(names, [.. names.Select(name => Join([.. order.Select(minute => minute.Trace(name))]))]);
    }

    /// <summary>
    /// A piece is mirrored where it is short. The fades are a sine and a cosine, which keeps the power.
    /// </summary>
    private static float[] Join(float[][] pieces)
    {
        var whole = new float[pieces.Length * StageSamples];
        foreach (var (number, piece) in pieces.Index())
        {
            var start = number * StageSamples;
            for (var i = 0; i < Math.Min(StageSamples + FadeSamples, whole.Length - start); i++)
            {
                var rise = number == 0 ? 1 : Fade(i);
                var value = piece[i < piece.Length ? i : (2 * (piece.Length - 1)) - i];
                whole[start + i] += value * rise * Fade(StageSamples + FadeSamples - i);
            }
        }
        return whole;
    }

    private static float Fade(int samples) => MathF.Sin(MathF.PI / 2 * Math.Min(1, (float)samples / FadeSamples));
}
