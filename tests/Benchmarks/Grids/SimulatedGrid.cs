using System.Numerics.Tensors;
using SozMap.Signal;

namespace SozMap.Benchmarks.Grids;

/// <summary>A spike as it reaches one contact, in SD of the grid's usual background.</summary>
internal readonly record struct GridSpike(int Contact, double Seconds, double Size);

/// <summary>
/// A seeded grid in theatre: unequal contacts, perhaps a spiking focus, movements of the grid and a floating contact.
/// </summary>
internal sealed class SimulatedGrid
{
    public const double RateHz = 250;
    public const int Rows = 4;
    public const int Columns = 5;
    private readonly Random random;
    private readonly double usualUv;

    public SimulatedGrid(int seed, double seconds)
    {
        random = new(seed);
        Seconds = seconds;
        usualUv = Between(20, 120);
        var inequality = Between(0.05, 0.3);
        var waxing = Between(0.03, 0.25);
        var kneeHz = Between(2, 9);
        var slope = Between(2, 3.2);
        var variety = Between(0.05, 0.5);
        Traces =
        [
            .. Enumerable
                .Range(0, Rows * Columns)
                .Select(_ =>
                    Background(
                        usualUv * Math.Exp(inequality * Gauss()),
                        kneeHz * Math.Exp(variety * Between(-1, 1)),
                        slope + (variety * Between(-0.6, 0.6)),
                        waxing
                    )
                ),
        ];
        Focus = random.NextDouble() < 0.85 ? random.Next(Traces.Length) : null;
        if (Focus is { } focus)
            AddSpikes(focus);
        foreach (var at in Times(random.NextDouble() < 0.7 ? Between(0.5, 3) : 0))
            AddMovement(at);
        if (random.NextDouble() < 0.3 && random.Next(Traces.Length) is var loose && loose != Focus)
        {
            var size = usualUv * Between(4, 12);
            Floating = loose;
            foreach (ref var sample in Traces[loose].AsSpan())
                sample += (float)(size * Gauss());
        }
    }

    public double Seconds { get; }

    public float[][] Traces { get; }

    public int? Focus { get; }

    public int? Floating { get; }

    public List<GridSpike> Spikes { get; } = [];

    public List<(int Contact, double Seconds, double HalfSeconds)> Movements { get; } = [];

    private double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

    private double Gauss() =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private List<double> Times(double perMinute)
    {
        var times = new List<double>();
        for (
            var at = 1.0;
            perMinute > 0 && (at += 0.5 - (60 / perMinute * Math.Log(1 - random.NextDouble()))) < Seconds - 2;

        )
            times.Add(at);
        return times;
    }

    private float[] Background(double sdUv, double kneeHz, double slope, double waxing)
    {
        var length = Fft.LengthFor((int)(Seconds * RateHz));
        var re = new float[(length / 2) + 1];
        var im = new float[(length / 2) + 1];
        var circle = new float[length];
        var rhythmHz = Between(5, 22);
        var rhythm = Between(0, 3);
        var gain = 0.0;
        for (var bin = 1; bin < re.Length - 1; bin++)
        {
            var hz = bin * RateHz / length;
            if (bin % 8 == 1)
                gain =
                    hz
                    / Math.Sqrt((hz * hz) + 0.25)
                    * Math.Sqrt(
                        (1 + (rhythm * Math.Exp(-Math.Pow((hz - rhythmHz) / 1.5, 2))))
                            / (1 + Math.Pow(hz / kneeHz, slope))
                    );
            re[bin] = (float)(gain * Between(-1, 1));
            im[bin] = (float)(gain * Between(-1, 1));
        }
        Fft.RealInverse(re, im, [], circle);
        var trace = circle[..(int)(Seconds * RateHz)];
        var span = (int)(Between(1.5, 6) * RateHz);
        var from = 0f;
        var to = 1f;
        for (var i = 0; i < trace.Length; i++)
        {
            if (i % span == 0)
            {
                from = to;
                to = (float)Math.Exp(waxing * Gauss());
            }
            trace[i] *= float.Lerp(from, to, (float)(i % span) / span);
        }
        TensorPrimitives.Multiply(trace, (float)(sdUv * Math.Sqrt(trace.Length) / TensorPrimitives.Norm(trace)), trace);
        return trace;
    }

    private void AddSpikes(int focus)
    {
        var field = Between(0.4, 1.1);
        var typical = Between(7, 20) * (random.Next(2) == 0 ? 1 : -1);
        foreach (var at in Times(Math.Exp(Between(Math.Log(3), Math.Log(25)))))
        {
            var size = typical * Math.Exp(0.25 * Gauss());
            var width = Between(0.008, 0.02);
            var wave = Between(0.1, 0.5);
            for (var contact = 0; contact < Traces.Length; contact++)
            {
                var distance = double.Hypot(
                    (contact / Columns) - (focus / Columns),
                    (contact % Columns) - (focus % Columns)
                );
                var here = size * Math.Exp(-distance * distance / (2 * field * field));
                if (Math.Abs(here) < 0.5)
                    continue;
                Spikes.Add(new(contact, at, Math.Abs(here)));
                Add(contact, at, 0.5, t =>
                    here * (Math.Pow(1 / Math.Cosh(t / width), 2) - (wave * Math.Exp(-Math.Pow((t - 0.15) / 0.08, 2))))
                );
            }
        }
    }

    private void AddMovement(double at)
    {
        var half = Between(0.5, 1.5);
        var hz = Between(0.4, 1.5);
        var size = Between(15, 50);
        var share = Between(0.3, 1.5);
        for (var contact = 0; contact < Traces.Length; contact++)
        {
            if (random.NextDouble() > share)
                continue;
            var here = size * Between(0.7, 1.3);
            var jolt = Between(-0.6, 0.6);
            Movements.Add((contact, at, half));
            Add(contact, at, half, t =>
                here
                * Math.Pow(Math.Cos(Math.PI * t / half / 2), 2)
                * (Math.Cos(Math.Tau * hz * t) + (t < 0 ? 0 : jolt * Math.Exp(-t / 0.05)))
            );
        }
    }

    private void Add(int contact, double at, double half, Func<double, double> wave)
    {
        for (
            var i = Math.Max(0, (int)((at - half) * RateHz));
            i < Math.Min((at + half) * RateHz, Traces[contact].Length);
            i++
        )
            Traces[contact][i] += (float)(usualUv * wave((i / RateHz) - at));
    }
}
