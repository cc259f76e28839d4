using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Methods.Spikes;
using SozMap.Signal;

namespace SozMap.Methods.Hfo;

/// <summary>An oscillation that no transient explains, or a transient that would pass for one. Times count from the first sample.</summary>
/// <param name="StartSeconds">Two SD of its envelope before its centre.</param>
/// <param name="EndSeconds">As far after.</param>
/// <param name="Hz">Its frequency.</param>
/// <param name="Amplitude">At its centre, in the channel's unit.</param>
/// <param name="Energy">Over that of the background around it.</param>
/// <param name="Reason">None for an oscillation.</param>
internal sealed record Burst(
    double StartSeconds,
    double EndSeconds,
    double Hz,
    double Amplitude,
    double Energy,
    ArtefactReason Reason
)
{
    /// <summary>Energy a second of the atom that gives its measures. Joining parts leaves it as it is.</summary>
    public double PeakPower { get; } = Energy / (EndSeconds - StartSeconds);

    public bool Overlaps(Burst other) => StartSeconds < other.EndSeconds && other.StartSeconds < EndSeconds;
}

/// <summary>
/// Explains the whitened signal around each seed by orthogonal matching pursuit, in which bursts of many cycles compete
/// with transients of under two. The ringing of a spike or a pop goes with the transient that causes it, while a
/// ripple on a spike is left over and found.
/// </summary>
internal sealed class Pursuit(
    Layout layout,
    Background background,
    Analytic white,
    ChannelSignal channel,
    HfoSettings settings
)
{
    private const int MostOscillations = 4;

    /// <summary>A seed this strong would set off a threshold detector, so its rejection is worth recording.</summary>
    private const double NotableEnergy = 25;

    /// <summary>Of a transient's energy, about this much may lie at any one frequency that it reaches.</summary>
    private const double NearbyShare = 0.1;

    /// <summary>The joint fit may give a burst more energy than its own first fit, which has at least about this share of it.</summary>
    private const double FirstFitShare = 0.85;

    /// <summary>Noise alone seldom lifts the bands beside a burst above this.</summary>
    private const double QuietFlanks = 1.8;

    /// <summary>
    /// The SD of a burst of 14 cycles. A longer atom gathers energy from mere gamma, so it is discounted.
    /// </summary>
    private const double LongestPlainCycles = 3.5;

    /// <summary>Amid muscle, a burst must stand this far above the bands beside it.</summary>
    public const double AmidMuscleEnergy = 40;

    private readonly Residual residual = new(layout);
    private readonly float[] gains = new float[layout.Bins];
    private readonly List<(int Atom, Gabor Shape)> oscillations = [];
    private readonly List<(int Atom, double Time, double Hz)> transients = [];
    private bool popped;

    /// <param name="leastAcceptable">For a number of bursts, the energy that one needs at the least when it is not on a spike.</param>
    public List<Burst> Run(Func<int, double> leastAcceptable)
    {
        var bursts = new List<Burst>();
        var windows = Windows();
        var leastAlone = leastAcceptable(windows.Count);
        foreach (var (seed, voices) in windows)
        {
            var nearSpike =
                ChannelSpikes.Of(channel).At(channel.StartSeconds + seed.Seconds, layout.Window / 2.0 / layout.RateHz)
                is not null;
            Explain(seed, voices, nearSpike ? settings.LeastEnergy : leastAlone, bursts);
        }
        return bursts;
    }

    /// <summary>The strongest seeds first, each in the middle of a window whose middle half it settles, with the voices of the seeds there.</summary>
    private List<(Seed Seed, bool[] Voices)> Windows()
    {
        var windows = new List<(Seed, bool[])>();
        var seeds = background.Seeds.OrderBy(seed => seed.Seconds).ToList();
        var done = new bool[seeds.Count];
        var reachSeconds = layout.Window / 4.0 / layout.RateHz;
        foreach (var index in Enumerable.Range(0, seeds.Count).OrderByDescending(index => seeds[index].Energy))
        {
            if (done[index])
                continue;
            int first = index,
                last = index;
            while (first > 0 && seeds[index].Seconds - seeds[first - 1].Seconds < reachSeconds)
                first--;
            while (last + 1 < seeds.Count && seeds[last + 1].Seconds - seeds[index].Seconds < reachSeconds)
                last++;
            var voices = new bool[layout.Voices.Length];
            for (var near = first; near <= last; near++)
            {
                voices[seeds[near].Voice] = voices[seeds[near].Voice] || !done[near];
                done[near] = true;
            }
            windows.Add((seeds[index], voices));
        }
        return windows;
    }

    private void Explain(Seed seed, bool[] voices, double leastAcceptable, List<Burst> bursts)
    {
        var start = (int)Math.Round(seed.Seconds * layout.RateHz) - (layout.Window / 2);
        var local = background.Local(seed.Seconds, seed.Voice);
        residual.Load(white, start);
        var muscle = seed.Energy > settings.LeastEnergy * local ? Muscle() : 0;
        var amidMuscle = muscle > 0;
        oscillations.Clear();
        transients.Clear();
        popped = false;
        if (
            seed.Energy > AmidMuscleEnergy / 2 * muscle
            && !Decompose(
                start,
                voices,
                FirstFitShare * leastAcceptable * local,
                FirstFitShare * settings.LeastEnergy * local
            )
        )
            return;

        var before = bursts.Count;
        foreach (var (atom, shape) in oscillations)
        {
            var hz = shape.Bin * layout.BinHz;
            var samples = shape.Samples(layout);
            var seconds = (start + shape.Time) / layout.RateHz;
            var (size, energy, others) = residual.Weigh(atom);

            // No few atoms fit a real spike exactly, and what they leave grows with the spike.
            if (
                energy
                < settings.RingingShare
                    * Math.Max(
                        others * Math.Max(1, shape.Cycles / Layout.VoiceCycles),
                        NearbyShare * TransientEnergy(shape)
                    )
            )
                continue;
            var level = background.Local(seconds, layout.VoiceAt(hz));
            var flanks = Flanks(shape) / level;
            energy /= Math.Max(muscle, level * Math.Max(1, 1 + (1.5 * (flanks - QuietFlanks))));
            energy /= Math.Pow(Math.Max(1, shape.Cycles / LongestPlainCycles), 2);
            if (energy < (amidMuscle ? AmidMuscleEnergy : settings.LeastEnergy))
                continue;
            var amplitude =
                size * Math.Sqrt(2 * layout.RateHz * background.Density(hz) / (Math.Sqrt(Math.PI) * samples));
            bursts.Add(
                new(
                    seconds - (2 * samples / layout.RateHz),
                    seconds + (2 * samples / layout.RateHz),
                    hz,
                    amplitude,
                    energy,
                    ArtefactReason.None
                )
            );
        }
        if (bursts.Count > before || (seed.Energy < NotableEnergy * local && !amidMuscle))
            return;
        var voice = layout.Voices[seed.Voice];
        var reason =
            popped ? ArtefactReason.ElectrodePop
            : amidMuscle ? ArtefactReason.Muscle
            : ArtefactReason.SharpTransient;
        var reach =
            reason == ArtefactReason.Muscle ? layout.Window / 3.0 / layout.RateHz : 2 * Layout.VoiceCycles / voice.Hz;
        bursts.Add(
            new(
                seed.Seconds - reach,
                seed.Seconds + reach,
                voice.Hz,
                Math.Sqrt(seed.Energy * background.Densities[seed.Voice] * voice.NoiseGain),
                seed.Energy / local,
                reason
            )
        );
    }

    /// <summary>The level of power that is both broad and lasting, which no burst or transient is; 0 when there is none.</summary>
    private double Muscle()
    {
        Span<float> levels = stackalloc float[layout.Quarters.Length];
        for (var index = 0; index < levels.Length; index++)
            levels[index] =
                Quantiles.Sampled(
                    residual.Scan(layout.Quarters[index].Gains).Slice(layout.Window / 3, layout.Window / 3),
                    0.5,
                    16
                ) / MathF.Log(2);
        levels.Sort();
        return levels[1] > settings.MuscleLevel ? levels[2] : 0;
    }

    /// <summary>False when the window holds nothing that could be accepted as an oscillation.</summary>
    private bool Decompose(int start, bool[] voices, double leastFirstEnergy, double leastEnergy)
    {
        while (residual.Atoms < Residual.MostAtoms)
        {
            var (burst, burstEnergy) =
                oscillations.Count < MostOscillations ? BestOscillation(voices, leastEnergy / 3) : default;
            if (residual.Atoms == 0 && burstEnergy < leastFirstEnergy)
                return false;
            if (oscillations.Count == 0 && residual.Atoms > 0 && burstEnergy < leastEnergy / 3)
                break;
            var (index, time, transientEnergy) = layout.TransientBank.Peak(
                residual.Re,
                residual.Im,
                [],
                0,
                layout.Window
            );
            var transient = layout.Transients[index];
            if (transientEnergy >= burstEnergy || !TakeBurst(burst, leastEnergy))
            {
                if (
                    transientEnergy < settings.TransientEnergy
                    || !residual.Take(transient.Gains, time, settings.TransientEnergy)
                )
                    break;
                transients.Add((residual.Atoms - 1, time, transient.Hz));
                if (transientEnergy > settings.PopEnergy && IsPop(start + time, transient))
                {
                    // Nothing near a pop can be trusted.
                    oscillations.Clear();
                    return popped = true;
                }
            }
        }
        return true;
    }

    /// <summary>The wide-band trace decides where it shows a jump or a spike; a glitch is too brief to show there.</summary>
    private bool IsPop(double sample, Shape transient)
    {
        var seconds = channel.StartSeconds + (sample / layout.RateHz);
        return ChannelSpikes.Of(channel).At(seconds, 0) switch
        {
            { Reason: ArtefactReason.ElectrodePop } => true,
            { Reason: ArtefactReason.None } => transient.Hz > 0.7 * layout.TopHz,
            _ => transient.Hz > 0.4 * layout.TopHz,
        };
    }

    private bool TakeBurst(Gabor burst, double leastEnergy)
    {
        burst.Fill(gains);
        if (!residual.Take(gains, burst.Time, leastEnergy))
            return false;
        if (4 * burst.Cycles >= settings.FewestCycles)
            oscillations.Add((residual.Atoms - 1, burst));
        return true;
    }

    private (Gabor Atom, double Energy) BestOscillation(bool[] voices, double leastEnergy)
    {
        var (voice, time, energy) = layout.OscillationBank.Peak(
            residual.Re,
            residual.Im,
            voices,
            layout.Window / 4,
            3 * layout.Window / 4
        );
        return energy < leastEnergy
            ? default
            : new Gabor(time, layout.Voices[voice].Hz / layout.BinHz, Layout.VoiceCycles).Refine(residual, layout);
    }

    /// <summary>Of the transients during a burst that reach up to its frequency.</summary>
    private double TransientEnergy(Gabor burst)
    {
        var energy = 0.0;
        foreach (var (atom, time, hz) in transients)
        {
            if (Math.Abs(time - burst.Time) < 3 * burst.Samples(layout) && 2.5 * hz > burst.Bin * layout.BinHz)
                energy += residual.Taken(atom);
        }
        return energy;
    }

    /// <summary>What is left in the bands above and below a burst, at its time: a true oscillation is an island.</summary>
    private double Flanks(Gabor burst)
    {
        var hz = burst.Bin * layout.BinHz;
        var reach = Math.Max(2 * burst.Samples(layout), layout.Window / 6.0);
        double below = residual.Level(hz / 2.2, hz / 1.3, burst.Time, reach),
            above = residual.Level(hz * 1.3, hz * 2.2, burst.Time, reach);
        return double.IsNaN(below) ? (double.IsNaN(above) ? 0 : above)
            : double.IsNaN(above) ? below
            : Math.Sqrt(below * above);
    }
}
