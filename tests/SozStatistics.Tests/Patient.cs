using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Pipeline;
using SozMap.SozStatistics.Methods.Counting;
using SozMap.SozStatistics.Methods.Summaries;

namespace SozMap.SozStatistics.Tests;

/// <summary>So many events of one kind on a channel, in one segment.</summary>
internal sealed record Planted(string Channel, int Count, EventType Type = EventType.Spike, bool OnSpike = false)
{
    public bool AreUnmistakable { get; init; }
}

/// <summary>The stored results of an analysis, with planted counts.</summary>
internal sealed class Patient
{
    public List<SegmentResult> Results { get; } = [];

    public StatisticsSettings Settings { get; set; } = new();

    /// <summary>Of the segments that are added next, as are the detectors, the recording and the start.</summary>
    public List<PlannedChannel> Channels { get; set; } = Shaft("A", 10);

    public string[] Detectors { get; set; } = ["hfo", "spikes"];

    public int Recording { get; set; } = 1;

    public double Seconds { get; set; }

    public double? ClockSeconds { get; init; }

    public Manifest Manifest =>
        new(
            [.. Results.Select(result => result.Segment).OrderBy(segment => segment.Name, StringComparer.Ordinal)],
            Analysis.Recordings,
            []
        );

    public Analysis Analysis =>
        Planner.Create(
            "site",
            "patient",
            new() { Statistics = Settings },
            [
                .. Enumerable
                    .Range(1, Recording)
                    .Select(number => new RecordingEntry(
                        number,
                        $"r{number}",
                        new()
                        {
                            Format = "EDF",
                            Channels = [],
                            Stretches = [new(new(0, Seconds), 0)],
                        },
                        ClockSeconds,
                        []
                    )),
            ],
            []
        );

    public static List<PlannedChannel> Shaft(string electrode, int contacts) =>
        [
            .. Enumerable
                .Range(1, contacts)
                .Select(number => new PlannedChannel
                {
                    Name = electrode + number,
                    Contacts = [electrode + number],
                    Electrode = electrode,
                    Number = number,
                    Input = number - 1,
                }),
        ];

    public Patient Change(string channel, Func<PlannedChannel, PlannedChannel> change)
    {
        Channels = Channels.ConvertAll(planned => planned.Name == channel ? change(planned) : planned);
        return this;
    }

    /// <summary>Adds two minutes.</summary>
    public Patient Add(params Planted[] planted) => AddEpoch(SegmentPurpose.Interictal, 0, planted);

    public Patient AddEpoch(SegmentPurpose purpose, int episode, params Planted[] planted)
    {
        var segment = Next(purpose, episode);
        DetectorRun Run(string detector)
        {
            EventType[] types = detector == "spikes" ? [EventType.Spike] : [EventType.Ripple, EventType.FastRipple];
            var events = planted
                .Where(some => types.Contains(some.Type) || (some.Type == EventType.Artefact && detector == "hfo"))
                .SelectMany(some =>
                    Enumerable
                        .Range(0, some.Count)
                        .Select(i => new DetectedEvent
                        {
                            OnsetSeconds = segment.Core.StartSeconds + (120.0 * i / some.Count),
                            DurationSeconds = 0.05f,
                            Channel = Channels.FindIndex(channel => channel.Name == some.Channel),
                            Type = some.Type,
                            Traits =
                                some.OnSpike ? EventTraits.OnSpike
                                : some.AreUnmistakable ? EventTraits.Unmistakable
                                : EventTraits.None,
                            Reason =
                                some.Type == EventType.Artefact ? ArtefactReason.ElectrodePop : ArtefactReason.None,
                            SalienceDb = i,
                        })
                );
            return new(
                detector,
                [
                    .. Channels
                        .Index()
                        .Where(channel => channel.Item.IsGood)
                        .SelectMany(channel => types.Select(type => new Search(channel.Index, type))),
                ],
                [.. events]
            );
        }
        Results.Add(new(segment, Plan(), new([.. Detectors.Select(Run)], [])));
        return this;
    }

    public Patient AddSeizure(string[] leaders, bool diffuse = false)
    {
        var segment = Next(SegmentPurpose.Seizure, Results.Count(result => result.Seizure is not null) + 1);
        var seizure = new Seizure
        {
            Number = segment.Episode,
            Recording = Recording,
            OnsetSeconds = segment.Core.StartSeconds,
            Source = OnsetSource.Option,
        };
        var indices = Channels.ConvertAll(channel =>
            leaders.Contains(channel.Name)
                ? new ChannelIndex(channel.Name, seizure.OnsetSeconds, 1)
                : new(channel.Name, null, leaders.Length > 0 ? 0 : null)
        );
        Results.Add(new(segment, Plan(), null, new(seizure, [new("energy", indices, diffuse, false)], null, [])));
        return this;
    }

    public AnalysisFindings Findings()
    {
        var builder = new FindingsBuilder(Analysis, Manifest);
        Results.ForEach(builder.Add);
        return Json.Parse<AnalysisFindings>(Json.ToBytes(builder.Finish()));
    }

    public Ranking Rank() => Findings().Ranking;

    private CleaningPlan Plan() =>
        new()
        {
            Montage = "none",
            Channels = Channels,
            References = [],
            Scanned = new(100, 500),
            BadContacts =
            [
                .. Channels
                    .Where(channel => !channel.IsGood)
                    .Select(channel => new BadContact(channel.Contacts[^1], channel.BadReason)),
            ],
        };

    private Segment Next(SegmentPurpose purpose, int episode)
    {
        var core = new TimeRange(Seconds, Seconds += 120);
        return new()
        {
            Recording = Recording,
            Purpose = purpose,
            Episode = episode,
            Core = core,
            Statistics = core,
            Padded = core,
        };
    }
}
