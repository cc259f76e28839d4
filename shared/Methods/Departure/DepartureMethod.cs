using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.Departure;

/// <summary>Our seizure index: each channel's sustained departure from its baseline, whatever the pattern.</summary>
internal sealed class DepartureMethod : IndexMethod
{
    /// <summary>With fewer channels, starting together says nothing about the extent of an onset.</summary>
    private const int FewestForDiffuse = 5;

    /// <summary>A channel with this index or more is one of those that start the seizure.</summary>
    private const double StartingIndex = 0.5;

    /// <summary>So many of the starting channels name the pattern.</summary>
    private const int Voters = 5;

    public override string Name => "departure";

    public override int Version => 1;

    public override string Title => "Departure index";

    public override Type SettingsType => typeof(DepartureSettings);

    public override double SecondsPastSearch(AnalysisSettings settings) =>
        settings.Of<DepartureSettings>().SustainSeconds;

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<DepartureSettings>();
        return "The departure index, SozMap's own, followed each channel's power in up to nine bands from 1 to 250 Hz "
            + Invariant($"against its baseline and its last {own.RecentSeconds} s, less what most channels shared. ")
            + Invariant($"A rise of {own.IctalDb} dB through most of {own.SustainSeconds} s was an ictal change, and ")
            + Invariant($"one of {own.RecruitedDb} dB then a recruitment. Onsets within {own.TieSeconds} s were tied.");
    }

    public override async Task<IndexResult> RunAsync(SeizureJob job)
    {
        var bands = DepartureBand.At(job.RateHz);
        if (bands.Length <= ChannelDeparture.CountedBands)
            return new(null, [Invariant($"{job.Name}: sampling at {job.RateHz:0.##} Hz rules out the {Name} index.")]);

        var courses = await SeizureCourses.MeasureAsync(job, bands);
        var moments = courses.Moments;
        int?[] marked = [.. job.Channels.Select(channel => courses.FrameAt(channel.MarkedOnsetSeconds))];
        var found = await new Spread(courses.Channels, bands, job.Workers).FindAsync(
            moments,
            marked.Min(),
            job.Cancellation
        );
        var certainDb = (float)DepartureIndex.CertainDb(moments.Settings);
        Recruitment?[] recruitments =
        [
            .. found.Zip(marked, (own, mark) =>
                mark is { } frame ? new(frame, Math.Max(own?.DepartureDb ?? 0, certainDb)) : own
            ),
        ];
        return Array.TrueForAll(recruitments, own => own is null)
            ? WithoutChange(job)
            : await job.Workers.RunAsync(() => Rank(job, courses, recruitments), job.Cancellation);
    }

    private IndexResult WithoutChange(SeizureJob job) =>
        new(
            new(Name, [.. job.Channels.Select(channel => new ChannelIndex(channel.Name, null, null))], false, false),
            [
                $"{job.Name} shows no ictal change: no channel departs from its baseline for long enough, so it "
                    + "does not count towards the score. Check the mark in the traces. If you see an onset, give it with "
                    + $"{SettingName.ChannelOnset}, or lower {SettingsPath}.ictal_db.",
            ]
        );

    private IndexResult Rank(SeizureJob job, SeizureCourses courses, Recruitment?[] recruitments)
    {
        var values = DepartureIndex.Of(recruitments, courses.Moments.Settings);
        int[] starting =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(row => values[row] >= StartingIndex)
                .OrderBy(row => -values[row]),
        ];
        var firstFrame = starting.Min(row => recruitments[row]!.Frame);
        var warnings = new List<string>();
        var isDiffuse =
            values.Length >= FewestForDiffuse && starting.Length > job.Settings.Ictal.DiffuseShare * values.Length;
        if (isDiffuse)
        {
            warnings.Add(
                $"{job.Name} has a diffuse onset by the {Name} index: {starting.Length} of {values.Length} channels "
                    + "start together. Its leader means little."
            );
        }
        if (firstFrame <= courses.Moments.Search.Start.Value)
        {
            warnings.Add(
                $"{job.Name}: by the {Name} index a channel is already active where the search starts. "
                    + "The seizure may begin earlier: give an earlier onset or baseline."
            );
        }

        var pattern = starting
            .Take(Voters)
            .GroupBy(row => OnsetPatterns.Of(job, courses, row, recruitments[row]!.Frame, firstFrame))
            .MaxBy(voters => voters.Sum(row => values[row]))!
            .Key;
        var channels = job.Channels.Select(
            (channel, row) =>
                new ChannelIndex(
                    channel.Name,
                    channel.MarkedOnsetSeconds ?? courses.TimeOf(recruitments[row]?.Frame),
                    values[row]
                )
        );
        return new(new(Name, [.. channels], isDiffuse, false) { Pattern = pattern }, warnings);
    }
}
