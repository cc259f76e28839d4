using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Signal;

namespace SozMap.Methods.Departure;

/// <summary>Names what a channel does in the first seconds after its onset.</summary>
internal static class OnsetPatterns
{
    /// <summary>Fast activity starts with the beta band.</summary>
    private const double FastHz = 13;

    private const double SharpestHz = 70;

    /// <summary>A band that rises less has no part in the pattern.</summary>
    private const float RisenDb = 6;

    /// <summary>A sine has 1.5 and Gaussian noise 3. Trains of spikes have more.</summary>
    private const double SpikyKurtosis = 4;

    /// <summary>Null when the recording ends too soon after the onset.</summary>
    public static OnsetPattern? Of(SeizureJob job, SeizureCourses courses, int row, int onsetFrame, int firstFrame)
    {
        var moment = courses.Moments with { Search = onsetFrame..(onsetFrame + 1), FirstOnset = firstFrame };
        if (courses.Channels[row].Contrasts(moment) is not [var contrasts])
            return null;
        var bands = courses.Bands;
        var time = new TimeRange(courses.TimeOf(onsetFrame)!.Value, courses.TimeOf(moment.After(0).End.Value)!.Value);
        using var excerpt = CleanExcerpt.Of(job.Target, job.Channels[row].Index);
        var rises = Array.ConvertAll(contrasts, contrast => contrast.AfterDb - contrast.Recent.MedianDb);
        var leastDb = Math.Min(RisenDb, rises.Max());
        int[] risen = [.. Enumerable.Range(0, bands.Length).Where(band => rises[band] >= leastDb)];
        bool IsFast(int band) => bands[band].Band.LowHz >= FastHz;

        if (risen.Length > 0 && risen.All(IsFast))
            return OnsetPattern.Fast;
        if (risen.Any(IsFast) && Kurtosis(excerpt, time) >= SpikyKurtosis)
            return OnsetPattern.RhythmicSpikes;
        var loudest = risen.DefaultIfEmpty().MaxBy(band => contrasts[band].AfterDb);
        return IsFast(loudest) ? OnsetPattern.Fast : OnsetPattern.SlowRhythm;
    }

    /// <summary>Of the band in which a spike's peak lies and its slow wave does not.</summary>
    private static double Kurtosis(CleanExcerpt excerpt, TimeRange time)
    {
        var highHz = Math.Min(SharpestHz, SeizureJob.UsableShare * excerpt.Spectrum.RateHz);
        using var band = excerpt.Spectrum.ToWaveform(new Butterworth(FastHz, highHz, 2), 4 * highHz);
        var samples = new Series(excerpt.StartSeconds, 1 / band.RateHz, band.Samples.ToArray()).Over(time);
        var squares = 0.0;
        var fourths = 0.0;
        foreach (double sample in samples)
        {
            squares += sample * sample;
            fourths += sample * sample * sample * sample;
        }
        return samples.Length * fourths / (squares * squares);
    }
}
