using System.Numerics.Tensors;
using SozMap.Signal;

namespace SozMap.Methods.Staba;

/// <summary>
/// A band's RMS in a window around each sample. Few blocks of it reach a threshold, so it is surveyed first, and only
/// those are kept.
/// </summary>
internal sealed class ShortTimeRms
{
    private const int BlockSamples = 2048;

    private readonly Waveform band;
    private readonly int window;
    private readonly List<(Run Centres, float Peak)> blocks = [];

    /// <param name="band">At least a window long.</param>
    /// <param name="window">In samples.</param>
    /// <param name="statistics">
    /// The samples that <see cref="Energy"/> and <see cref="Samples"/> are taken from, in order.
    /// </param>
    public ShortTimeRms(Waveform band, int window, List<Run> statistics)
    {
        this.band = band;
        this.window = window;
        var at = First;
        foreach (var run in statistics)
        {
            Survey(ref at, run.Start, false);
            Survey(ref at, run.End, true);
        }
        Survey(ref at, End, false);
    }

    public Moments Energy { get; private set; }

    public Moments Samples { get; private set; }

    /// <summary>The first sample with a whole window around it.</summary>
    private int First => window / 2;

    private int End => First + band.Samples.Length - window + 1;

    /// <summary>The runs above a level that are at least so many samples long.</summary>
    public List<Run> Above(float level, double shortest)
    {
        var loud = blocks.FindAll(block => block.Peak > level).ConvertAll(block => block.Centres);
        var runs = new List<Run>();
        foreach (var stretch in Run.Merge(loud, 1))
        {
            var whole = new Run(
                stretch.Start == First ? 0 : stretch.Start,
                stretch.End == End ? band.Samples.Length : stretch.End
            );
            using var rms = Over(whole);
            foreach (var run in Run.Above(rms.Span, level, level, shortest))
                runs.Add(new(whole.Start + run.Start, whole.Start + run.End));
        }
        return runs;
    }

    public float Peak(Run run)
    {
        using var rms = Over(run);
        return TensorPrimitives.Max(rms.Span);
    }

    /// <summary>Where no whole window fits, the nearest one stands in.</summary>
    private Scratch Over(Run run)
    {
        var rms = Scratch.Rent(run.Length);
        var from = Math.Max(run.Start, First) - run.Start;
        var to = Math.Min(run.End, End) - run.Start;
        Kernels.Best.MovingRms(band.Samples[(run.Start + from - First)..], window, rms.Span[from..to]);
        rms.Span[..from].Fill(rms.Span[from]);
        rms.Span[to..].Fill(rms.Span[to - 1]);
        return rms;
    }

    private void Survey(ref int at, int to, bool counts)
    {
        for (to = Math.Min(to, End); at < to; at = blocks[^1].Centres.End)
        {
            var centres = new Run(at, Math.Min(to, at + BlockSamples));
            var survey = RmsSurvey.Of(band.Samples.Slice(at - First, centres.Length + window - 1), window);
            blocks.Add((centres, survey.Peak));
            if (counts)
            {
                Energy = Energy + survey.Rms;
                Samples = Samples + survey.Centres;
            }
        }
    }
}
