namespace SozMap.Methods.Sleep;

/// <summary>Each channel's mean features in NREM sleep and in other time.</summary>
internal sealed class UsualFeatures
{
    private readonly Dictionary<(string Channel, bool IsNrem), Mean> means = [];

    public void Add(SleepEpoch epoch, bool isNrem)
    {
        foreach (var (name, features) in epoch.Channels)
        {
            if (!means.TryGetValue((name, isNrem), out var mean))
                means[(name, isNrem)] = mean = new();
            mean.Epochs++;
            for (var i = 0; i < features.Length; i++)
                mean.Sums[i] += features[i];
        }
    }

    /// <summary>For when all epochs were added as one kind.</summary>
    public Dictionary<string, float[]> Means() =>
        means.ToDictionary(one => one.Key.Channel, one => one.Value.Values.Select(value => (float)value).ToArray());

    /// <summary>Halfway between the two, for the channels that were seen in both.</summary>
    public Dictionary<string, float[]> Halfway()
    {
        var halfway = new Dictionary<string, float[]>();
        foreach (var ((channel, isNrem), asleep) in means)
        {
            if (isNrem && means.TryGetValue((channel, false), out var other))
                halfway[channel] = [.. asleep.Values.Zip(other.Values, (a, b) => (float)((a + b) / 2))];
        }
        return halfway;
    }

    private sealed class Mean
    {
        public double[] Sums { get; } = new double[SleepEpoch.FeatureCount];

        public int Epochs { get; set; }

        public IEnumerable<double> Values => Sums.Select(sum => sum / Epochs);
    }
}
