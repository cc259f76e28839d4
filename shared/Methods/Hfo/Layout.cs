using System.Numerics.Tensors;
using SozMap.Signal;

namespace SozMap.Methods.Hfo;

/// <summary>One Morlet wavelet of the bank, as gains on a segment's spectrum.</summary>
internal sealed record Voice(double Hz, int FirstBin, float[] Gains, int Points)
{
    /// <summary>The power of its output for a background of unit density.</summary>
    public required double NoiseGain { get; init; }
}

/// <summary>A waveform of unit energy, as gains on a window's spectrum.</summary>
internal sealed record Shape(double Hz, float[] Gains);

/// <summary>
/// All that follows from the band, the rate and the transform's length alone: the voices, the window and the shapes
/// that are tried in it.
/// </summary>
internal sealed class Layout
{
    public const int VoicesPerOctave = 6;

    /// <summary>The SD of a voice's envelope: it matches bursts of 5 to 14 cycles to within a decibel.</summary>
    public const double VoiceCycles = 2;

    /// <summary>Voices below the band, which show a spike for what it is.</summary>
    private const int LowerVoices = 8;

    /// <summary>
    /// A voice's power is sampled at this many SD of its spectrum or more, so that a parabola finds a peak between
    /// samples. Above the band, half does for a level.
    /// </summary>
    private const double LeastRateInSd = 3.9;

    private static readonly Memo<Key, Layout> Known = new(8, key => new(key));

    private Layout(Key key)
    {
        var (lowHz, highHz, rateHz, length) = key;
        LowHz = lowHz;
        HighHz = highHz;
        TopHz = Math.Min(1.25 * highHz, 0.49 * rateHz);
        var step = 1;
        while (rateHz / (2 * step) >= TopHz && length / (2 * step) >= 4)
            step *= 2;
        RateHz = rateHz / step;
        Points = length / step;
        Window = Fft.LengthFor((int)Math.Min(4096, 19 * RateHz / lowHz));
        Bins = Math.Min(Window, ((int)(TopHz / BinHz) + 16) & ~15);

        var count = LowerVoices + 1 + (int)(VoicesPerOctave * Math.Log2(TopHz / 1.03 / lowHz));
        Voices =
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                    MakeVoice(HzOf(index), HzOf(index - 1) < highHz ? LeastRateInSd : LeastRateInSd / 2, rateHz, length)
                ),
        ];
        Blocks = Math.Min(Voices[0].Points, Fft.LengthFor((int)(5.7 * length / rateHz)));
        BlockSeconds = length / rateHz / Blocks;
        FirstSought = Math.Min(LowerVoices, count - 1);
        LastSought = Math.Min(count - 1, VoiceAt(highHz));
        Oscillations = [.. Voices.Select(voice => MakeShape(voice.Hz, hz => VoiceGain(hz, voice.Hz)))];

        Quarters =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(quarter => (0.35 + (0.16 * quarter)) * TopHz)
                .Select(centre => MakeShape(centre, hz => Rise(1 - (Math.Abs(hz - centre) / (0.13 * TopHz))))),
        ];

        // Whitened, a smooth spike falls steeply above its peak and a cusp slowly, while a step or a glitch rises to
        // the top.
        var centres = Enumerable
            .Range(0, 40)
            .Select(half => lowHz / 2.4 * Math.Pow(2, half / 2.0))
            .TakeWhile(hz => hz < 1.3 * TopHz)
            .ToList();
        Transients =
        [
            .. centres.Select(centre => MakeShape(centre, hz => Morse(hz / centre, 2.5, 2))),
            .. centres
                .Where((_, index) => index % 2 == 0)
                .Select(centre => MakeShape(centre, hz => Morse(hz / centre, 1.3, 1))),
        ];
        OscillationBank = new([.. Oscillations.Select(shape => shape.Gains)], Window);
        TransientBank = new([.. Transients.Select(shape => shape.Gains)], Window);
    }

    public double LowHz { get; }

    public double HighHz { get; }

    /// <summary>Where the whitened signal ends.</summary>
    public double TopHz { get; }

    /// <summary>Of the whitened signal, which is complex.</summary>
    public double RateHz { get; }

    public int Points { get; }

    /// <summary>Samples of the whitened signal that are looked at together.</summary>
    public int Window { get; }

    /// <summary>Of a window's spectrum that hold signal.</summary>
    public int Bins { get; }

    public double BinHz => RateHz / Window;

    public Voice[] Voices { get; }

    /// <summary>
    /// Into how many blocks of about an eighth of a second the circle is cut, to follow the background's level.
    /// </summary>
    public int Blocks { get; }

    public double BlockSeconds { get; }

    public int FirstSought { get; }

    public int LastSought { get; }

    /// <summary>One for each voice.</summary>
    public Shape[] Oscillations { get; }

    public Shape[] Transients { get; }

    public FilterBank OscillationBank { get; }

    public FilterBank TransientBank { get; }

    /// <summary>Four bands that share the upper frequencies, where muscle outweighs the brain.</summary>
    public Shape[] Quarters { get; }

    public static Layout For(double lowHz, double highHz, Spectrum spectrum) =>
        Known[new(lowHz, highHz, spectrum.RateHz, spectrum.Length)];

    public int VoiceAt(double hz) =>
        Math.Clamp(LowerVoices + (int)Math.Round(VoicesPerOctave * Math.Log2(hz / LowHz)), 0, Voices.Length - 1);

    /// <summary>
    /// The whitened signal's gain: it fades in well below the band and out at the top, so that neither edge rings.
    /// </summary>
    public double Passband(double hz) => Rise(((hz / LowHz) - 0.3) / 0.4) * Rise((1 - (hz / TopHz)) / 0.12);

    private static double Rise(double x) => x >= 1 ? 1 : Math.Pow(Math.Sin(Math.PI / 2 * Math.Max(x, 0)), 2);

    private static double VoiceGain(double hz, double centreHz) =>
        Math.Exp(-0.5 * Math.Pow(2 * Math.PI * VoiceCycles * ((hz / centreHz) - 1), 2));

    /// <summary>A generalised Morse wavelet (Lilly and Olhede 2012) that peaks at 1.</summary>
    private static double Morse(double x, double beta, double gamma) =>
        Math.Pow(x, beta) * Math.Exp(beta / gamma * (1 - Math.Pow(x, gamma)));

    private static Voice MakeVoice(double hz, double rateInSd, double rateHz, int length)
    {
        var binHz = rateHz / length;
        var sdHz = hz / (2 * Math.PI * VoiceCycles);
        var reachHz = 2.6 * sdHz;
        var first = (int)((hz - reachHz) / binHz);
        var last = Math.Min(length / 2, (int)((hz + reachHz) / binHz));
        var gains = new float[last - first + 1];
        for (var i = 0; i < gains.Length; i++)
            gains[i] = (float)VoiceGain((first + i) * binHz, hz);
        return new(hz, first, gains, Fft.LengthFor((int)(rateInSd * sdHz / binHz)))
        {
            NoiseGain = 2 * binHz * Kernels.Best.Measure(gains).SumOfSquares,
        };
    }

    private double HzOf(int voice) => LowHz * Math.Pow(2, (double)(voice - LowerVoices) / VoicesPerOctave);

    private Shape MakeShape(double centreHz, Func<double, double> gain)
    {
        var gains = new float[Bins];
        for (var bin = 0; bin < Bins; bin++)
            gains[bin] = gain(bin * BinHz) * Passband(bin * BinHz) is > 1e-6 and var value ? (float)value : 0;
        TensorPrimitives.Divide(
            gains,
            Math.Max(1e-6f, MathF.Sqrt((float)Kernels.Best.Measure(gains).SumOfSquares)),
            gains
        );
        return new(centreHz, gains);
    }

    private sealed record Key(double LowHz, double HighHz, double RateHz, int Length);
}
