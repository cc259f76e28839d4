using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Timeline;

namespace SozMap.Pipeline;

public static class SegmentSamples
{
    /// <summary>
    /// What a segment reads, under the analysis's aliases and in the segment's own seconds, across files' ends.
    /// </summary>
    public static async Task<IRecording> OpenAsync(
        this IRecordingSource source,
        Analysis analysis,
        Segment segment,
        CancellationToken cancellation
    )
    {
        var files = Stay.Of(analysis).FilesOf(segment);
        var parts = new List<IRecording>();
        foreach (var number in files.Numbers)
            parts.Add(await source.OpenAsync(analysis, number, cancellation));
        return ReferenceEquals(files.Info, analysis.Recording(segment.Recording).Info)
            ? parts[0]
            : new JoinedRecording(files, parts);
    }
}
