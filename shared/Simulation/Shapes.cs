namespace SozMap.Simulation;

/// <summary>Waveforms, as functions of the seconds from their onset.</summary>
internal static class Shapes
{
    /// <summary>Of <see cref="Oscillation"/>, over its duration: a sine's, under a Tukey window whose tapers take half.</summary>
    public static readonly double OscillationRms = Math.Sqrt(0.5 * 11 / 16);

    public static double Bell(double x, double sigma) => Math.Exp(-0.5 * x * x / (sigma * sigma));

    /// <summary>From 0 up to 1 over <paramref name="edge"/> seconds, and down again before the end.</summary>
    public static double Taper(double t, double seconds, double edge) =>
        0.5 - (0.5 * Math.Cos(Math.PI * Math.Clamp(Math.Min(t, seconds - t) / edge, 0, 1)));

    /// <summary>A burst whose frequency falls by the share <paramref name="slowing"/>, as a ripple's does when its drive fades.</summary>
    public static double Oscillation(double t, double seconds, double hz, double slowing, double phase) =>
        Taper(t, seconds, seconds / 4)
        * Math.Sin(phase + (Math.Tau * hz * t * (1 + (slowing * (1 - (t / seconds)) / 2))));

    /// <summary>A negative peak of size 1 at <paramref name="t"/> = 0, steeper before than after, then a rebound and a slow wave.</summary>
    public static double Spike(double t, double riseSeconds, double slowWave) =>
        -Bell(t, t < 0 ? riseSeconds : 1.6 * riseSeconds)
        + (0.25 * Bell(t - 0.045, 0.015))
        - (slowWave * Bell(t - 0.19, 0.055));

    /// <summary>A rhythm that waxes and wanes, a little unevenly, with each cycle in the shape given.</summary>
    public static double Waxing(double t, double seconds, double hz, Func<double, double> cycle) =>
        Taper(t, seconds, seconds / 2.5)
        * (0.85 + (0.15 * Math.Sin(Math.Tau * 0.23 * hz * t)))
        * cycle((Math.Tau * hz * t) + (0.5 * Math.Sin(Math.Tau * 0.9 * t)));

    /// <summary>A cycle with a round crest and a sharp trough, of size 1.</summary>
    public static double Arch(double phase) =>
        -(Math.Cos(phase) + (0.35 * Math.Cos(2 * phase)) + (0.12 * Math.Cos(3 * phase))) / 1.47;

    /// <summary>A sharp negative wave of size 1 and a slower positive one, over 1.4 s.</summary>
    public static double KComplex(double t) =>
        (0.2 * Bell(t - 0.2, 0.035)) - Bell(t - 0.35, t < 0.35 ? 0.04 : 0.07) + (0.55 * Bell(t - 0.7, 0.14));

    /// <summary>A sudden change of the contact's potential, which leaks away.</summary>
    public static double Pop(double t, double riseSeconds, double decaySeconds) =>
        Math.Exp(-t / decaySeconds) - Math.Exp(-t / riseSeconds);

    /// <summary>P, Q, R, S and T, with an R of size 1 at <paramref name="t"/> = 0.</summary>
    public static double Heartbeat(double t) =>
        (0.12 * Bell(t + 0.17, 0.022))
        - (0.12 * Bell(t + 0.025, 0.007))
        + Bell(t, 0.009)
        - (0.25 * Bell(t - 0.028, 0.008))
        + (0.25 * Bell(t - 0.25, 0.04));

    /// <summary>An interference pattern of RMS near 1: a biphasic motor-unit potential, of random size and width, every few milliseconds.</summary>
    public static double Muscle(double t, int seed, int contact)
    {
        const double CellSeconds = 0.003;
        var cell = (long)Math.Floor(t / CellSeconds);
        var sum = 0.0;
        for (var near = cell - 2; near <= cell + 2; near++)
        {
            var random = new SeededRandom(seed, Purpose.Muscle, contact, near);
            var x = (t - ((near + random.Next()) * CellSeconds)) / random.Between(0.0005, 0.0015);
            sum += random.Between(-3.2, 3.2) * x * Bell(x, 1);
        }
        return sum;
    }
}
