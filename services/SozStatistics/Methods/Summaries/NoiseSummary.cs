using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Findings;
using SozMap.SozStatistics.Methods.Counting;

namespace SozMap.SozStatistics.Methods.Summaries;

/// <summary>What the notches took from one channel, over all its good segments.</summary>
internal sealed class NoiseSummary
{
    private const int MostTones = 16;
    private const int MostFollowed = 256;

    /// <summary>Notches of different segments that lie this close are one tone.</summary>
    private const double DriftHz = 1;
    private readonly List<Tone> tones = [];
    private double seconds;
    private double power;
    private double relativePower;
    private double removed;

    public void Add(IReadOnlyList<Notch> notches, Band scanned, double segmentSeconds)
    {
        seconds += segmentSeconds;
        double removedHz = 0,
            reached = scanned.LowHz;
        var rising = notches.ToArray();
        Array.Sort(rising, (a, b) => (a.FrequencyHz - (a.WidthHz / 2)).CompareTo(b.FrequencyHz - (b.WidthHz / 2)));
        foreach (var notch in rising)
        {
            power = power + (notch.Power * segmentSeconds);
            relativePower = relativePower + (notch.RelativePower * segmentSeconds);
            var low = Math.Max(reached, notch.FrequencyHz - (notch.WidthHz / 2));
            var high = Math.Min(scanned.HighHz, notch.FrequencyHz + (notch.WidthHz / 2));
            if (high > low)
            {
                removedHz = removedHz + high - low;
                reached = high;
            }
            Follow(notch, segmentSeconds);
        }
        removed += removedHz > 0 ? segmentSeconds * removedHz / (scanned.HighHz - scanned.LowHz) : 0;
    }

    public ChannelNoise Finish(ChannelHistory channel)
    {
        var kept = tones
            .OrderDescending(
                Comparer<Tone>.Create(
                    (a, b) => a.Seconds != b.Seconds ? a.Seconds.CompareTo(b.Seconds) : a.Power.CompareTo(b.Power)
                )
            )
            .Take(MostTones)
            .Select(tone => new NoiseTone(
                tone.Hz,
                tone.WidthHz / tone.Seconds,
                tone.Power / tone.Seconds,
                Math.Min(1, tone.Seconds / seconds),
                tone.IsMains
            ))
            .ToList();
        kept.Sort((a, b) => a.FrequencyHz.CompareTo(b.FrequencyHz));
        return new(channel.Name, power / seconds, relativePower / seconds, removed / seconds, kept);
    }

    private void Follow(Notch notch, double weight)
    {
        // A tone is met once in a segment, so two close notches of one segment stay two tones.
        var tone = tones.Find(known => known.LastSeen != seconds && Math.Abs(known.Hz - notch.FrequencyHz) <= DriftHz);
        if (tone is null)
        {
            if (tones.Count == MostFollowed)
                tones.Remove(tones.MinBy(known => known.Seconds)!);
            tones.Add(tone = new());
        }
        tone.Seconds += weight;
        tone.Hz += (notch.FrequencyHz - tone.Hz) * weight / tone.Seconds;
        tone.WidthHz += notch.WidthHz * weight;
        tone.Power += notch.Power * weight;
        tone.IsMains |= notch.IsMains;
        tone.LastSeen = seconds;
    }

    /// <summary>Width and power are sums, weighted by seconds.</summary>
    private sealed class Tone
    {
        public double Seconds { get; set; }

        public double Hz { get; set; }

        public double WidthHz { get; set; }

        public double Power { get; set; }

        public bool IsMains { get; set; }

        public double LastSeen { get; set; }
    }
}
