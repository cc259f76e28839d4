using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Detection.Methods.Hfo;
using SozMap.Detection.Methods.Published;
using SozMap.Detection.Methods.Spikes;

namespace SozMap.Detection.Methods;

/// <summary>Runs the chosen detectors on a segment, channel by channel, so that they share each channel's transform.</summary>
internal static class SegmentDetection
{
    /// <param name="job">The segment.</param>
    /// <param name="fastestHz">The highest rate among all the analysis's recordings: a detector that even this rules out cannot run.</param>
    public static async Task<SegmentEvents> RunAsync(DetectionJob job, double fastestHz)
    {
        var names = job.Settings.Chosen();
        var channels = job.Signal.Plan.Channels;
        var detectors = names.Select(name => Create(name, job)).ToList();
        try
        {
            var warnings = new List<string>();
            var rates = Enumerable.Range(0, channels.Count).Select(job.Signal.RateHz).Distinct().Order().ToList();
            var bands = names.Select((name, i) => Allow(name, detectors[i], rates, fastestHz, warnings)).ToList();
            await job.Workers.UrgentForAsync(channels.Count, Examine, job.Cancellation);
            foreach (var detector in detectors)
                await detector.FinishAsync();
            var runs = await job.Workers.RunAsync(
                () => names.Select((name, i) => Collect(name, detectors[i])).ToList(),
                job.Cancellation
            );
            return new(runs, [.. warnings, .. detectors.SelectMany(detector => detector.Warnings)]);

            void Examine(int index)
            {
                if (!channels[index].IsGood)
                    return;
                using var channel = new ChannelSignal(job, index);
                for (var i = 0; i < detectors.Count; i++)
                {
                    if (bands[i][rates.IndexOf(channel.RateHz)] is [_, ..] allowed)
                        detectors[i].Examine(channel, allowed);
                }
            }
        }
        finally
        {
            detectors.ForEach(detector => detector.Dispose());
        }
    }

    private static Detector Create(string name, DetectionJob job) =>
        name switch
        {
            "hfo" => new HfoDetector(job),
            "spikes" => new SpikeDetector(job),
            "staba" => new StabaDetector(job),
            "hilbert" => new HilbertDetector(job),
            "envelope" => new EnvelopeDetector(job),
            "wavelet" => new Wavelet.WaveletDetector(job),
            "ecog-spikes" => new EcogSpikes.EcogSpikeDetector(job),
            _ => throw new InputException($"There is no detector '{name}'."),
        };

    /// <summary>The detector's bands at each rate.</summary>
    private static List<List<Band>> Allow(
        string name,
        Detector detector,
        List<double> ratesHz,
        double fastestHz,
        List<string> warnings
    )
    {
        var settings = detector.Job.Settings;
        var chosen = detector.SeeksOscillations ? detector.Job.Settings.Band : null;
        if (chosen?.HighHz >= fastestHz / 2)
            throw new InputException(
                $"--band {chosen} is impossible at a sampling rate of {fastestHz:0.##} Hz. Keep its top below {fastestHz / 2:0.##} Hz."
            );
        var wanted = chosen is { } only ? [only] : detector.Bands;
        if (settings.Detectors.Count > 0 && wanted.All(band => Bands.Fit(band, fastestHz) is null))
        {
            throw new InputException(
                $"The detector {name} needs {string.Join(" or ", wanted)}, which sampling at {fastestHz:0.##} Hz rules out. "
                    + (
                        detector.SeeksOscillations
                            ? "Choose another detector, such as spikes, or a lower --band."
                            : "Choose another detector."
                    )
            );
        }
        foreach (var rateHz in ratesHz)
        {
            foreach (var band in wanted.Where(band => Bands.Fit(band, rateHz) != band))
            {
                warnings.Add(
                    Bands.Fit(band, rateHz) is { } part
                        ? $"Sampling at {rateHz:0.##} Hz narrows the band {band} of the detector {name} to {part}."
                        : $"Sampling at {rateHz:0.##} Hz rules out the band {band}, which the detector {name} skips."
                );
            }
        }
        return [.. ratesHz.Select(rateHz => wanted.Select(band => Bands.Fit(band, rateHz)).OfType<Band>().ToList())];
    }

    private static DetectorRun Collect(string name, Detector detector)
    {
        var core = detector.Job.Segment.Core;
        var channels = detector.Job.Signal.Plan.Channels;
        var owned = new List<DetectedEvent>();
        var searches = new List<Search>();
        for (var channel = 0; channel < channels.Count; channel++)
        {
            foreach (var type in detector.Sought[channel].Distinct().Order())
                searches.Add(new(channel, type));
            foreach (var found in detector.Events[channel])
            {
                if (
                    core.Contains(found.OnsetSeconds)
                    && !TouchesDeadTime(found, channels[channel], detector.ToleratedDeadSeconds)
                )
                    owned.Add(found);
            }
        }
        var events = owned.ToArray();
        Array.Sort(events, (a, b) =>
            (a.OnsetSeconds, a.Channel, a.Type, a.DurationSeconds).CompareTo(
                (b.OnsetSeconds, b.Channel, b.Type, b.DurationSeconds)
            )
        );
        EventGroups.Assign(events, channels, detector.Job.Analysis.Cleaning.Grid);
        return new(name, searches, events, detector.Details);
    }

    private static bool TouchesDeadTime(DetectedEvent found, PlannedChannel channel, double toleratedSeconds) =>
        channel.Dead.Count > 0
        && channel.Dead.Any(dead =>
            dead.Seconds > toleratedSeconds && dead.Overlaps(new(found.OnsetSeconds, found.EndSeconds))
        );
}
