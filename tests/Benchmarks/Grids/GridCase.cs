using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Methods.EcogSpikes;
using SozMap.Signal;

namespace SozMap.Benchmarks.Grids;

/// <summary>A simulated grid through the detector's filters, with the thresholds that its truth calls for.</summary>
internal sealed class GridCase
{
    /// <summary>A spike this many SD high must be found. A smaller one is neither a miss nor a false alarm.</summary>
    private const double ClearSize = 6;

    private static readonly EcogSpikeSettings Settings = new();
    private readonly SimulatedGrid grid;
    private readonly GridWindows windows;
    private readonly List<ChannelSwings> swings = [];
    private readonly List<List<(double Seconds, float SwingUv)>> peaks = [];

    public GridCase(int seed)
    {
        grid = new(seed, seed % 4 == 0 ? 60 : 120);
        windows = GridWindows.Of(new(0, grid.Seconds), new(0, grid.Seconds), Settings);
        foreach (var trace in grid.Traces)
        {
            using var spectrum = Spectrum.Of(trace, SimulatedGrid.RateHz);
            using var stages = new GridStages(spectrum, 0, Settings);
            swings.Add(stages.Swings(swings.Count, windows, []));
            peaks.Add(SpikePeaks.Find(stages.Spike.Samples, 0, stages.Spike.RateHz, Settings.ApartMs / 1000));
        }
        Spikes = new(swings.Select(one => one.Spike));
        Artefacts = new(swings.Select(one => one.Artefact));
    }

    public Amplitudes Spikes { get; }

    public Amplitudes Artefacts { get; }

    /// <summary>
    /// The spike threshold that one window of background in a thousand reaches, and an artefact threshold between
    /// spikes and movements.
    /// </summary>
    public (double SpikeUv, double ArtefactUv) Ideal()
    {
        List<float> background = [],
            still = [],
            moving = [];
        foreach (var row in swings.Where(row => row.Channel != grid.Floating))
        {
            var spiking = Mark(
                grid.Spikes.Where(spike => spike.Contact == row.Channel)
                    .Select(spike => new TimeRange(spike.Seconds, spike.Seconds).Widen(0.7))
            );
            var moves = grid.Movements.Where(move => move.Contact == row.Channel).ToList();
            var moved = Mark(
                moves.Select(move => new TimeRange(move.Seconds, move.Seconds).Widen(move.HalfSeconds + 0.5))
            );
            moving.AddRange(moves.Select(move => row.Artefact[windows.Nearest(move.Seconds)]));
            still.AddRange(row.Artefact.Where((_, window) => !moved[window]));
            background.AddRange(row.Spike.Where((_, window) => !moved[window] && !spiking[window]));
        }
        var calm = still.Max();
        return (
            Quantiles.Of([.. background], 0.999),
            Math.Clamp(moving.Count > 0 ? Math.Sqrt(calm * moving.Min()) : double.MaxValue, calm, 1.4 * calm)
        );
    }

    /// <summary>
    /// Clear spikes outside movements that are found and missed, false spikes, and whether the focus counts most.
    /// </summary>
    public (int Found, int Missed, int False, bool? FocusLeads) Score(double spikeUv, double artefactUv)
    {
        var logic = new GridLogic(swings, windows, spikeUv, artefactUv, Settings);
        var called = peaks
            .Select(
                (row, contact) =>
                    row.Where(peak =>
                            peak.SwingUv >= spikeUv && logic.IsDischarge(contact, windows.Nearest(peak.Seconds))
                        )
                        .Select(peak => peak.Seconds)
                        .ToList()
            )
            .ToList();
        var clear = grid
            .Spikes.Where(spike =>
                spike.Size >= ClearSize
                && spike.Contact != grid.Floating
                && !grid.Movements.Any(move =>
                    move.Contact == spike.Contact && Math.Abs(move.Seconds - spike.Seconds) < move.HalfSeconds + 0.5
                )
            )
            .ToList();
        var found = clear.Count(spike => called[spike.Contact].Any(at => Math.Abs(at - spike.Seconds) < 0.1));
        var wrong = called
            .Index()
            .Sum(row =>
                row.Item.Count(at =>
                    !grid.Spikes.Any(spike => spike.Contact == row.Index && Math.Abs(at - spike.Seconds) < 0.1)
                )
            );
        return (
            found,
            clear.Count - found,
            wrong,
            grid.Focus is { } focus
                ? called[focus].Count > 0 && called[focus].Count == called.Max(row => row.Count)
                : null
        );
    }

    private bool[] Mark(IEnumerable<TimeRange> times)
    {
        var marks = new bool[windows.Count];
        foreach (var time in times)
            marks.AsSpan(windows.Nearest(time.StartSeconds)..(windows.Nearest(time.EndSeconds) + 1)).Fill(true);
        return marks;
    }
}
