using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Recordings;
using SozMap.Formats;

namespace SozMap.Reporting.Web.Viewer;

/// <summary>Other ways to look at a recording than the one that was analysed. Their channels are the same at every time.</summary>
internal static class Montages
{
    /// <param name="montage">analysed, bipolar, average or recorded.</param>
    /// <param name="info">The recording.</param>
    /// <param name="analysed">Lends its bad contacts and notches; null before there is one.</param>
    /// <param name="denoise">Whether notches apply.</param>
    public static CleaningPlan Plan(string montage, RecordingInfo info, CleaningPlan? analysed, bool denoise)
    {
        var plan = (montage, analysed) switch
        {
            ("analysed", not null) => analysed,
            ("analysed" or "recorded", _) => Referred("as recorded", info, analysed, false),
            ("average", _) => Referred("common average", info, analysed, true),
            ("bipolar", _) => Bipolar(info, analysed),
            _ => throw new Refusal(400, "The montage must be analysed, bipolar, average or recorded."),
        };
        return denoise
            ? plan
            : plan with
            {
                Channels = [.. plan.Channels.Select(channel => channel with { Notches = [] })],
            };
    }

    private static CleaningPlan Referred(string words, RecordingInfo info, CleaningPlan? analysed, bool average)
    {
        var channels = Inputs(info, analysed);
        var sets = channels
            .Where(channel => average && channel.IsGood && info.Channels[channel.Input].IsBrain)
            .GroupBy(channel => KindOf(channel.Input), channel => channel.Input)
            .Where(set => set.Count() > 1)
            .ToList();
        return new()
        {
            Montage = words,
            References = [.. sets.Select(set => set.ToList())],
            Channels =
            [
                .. channels.Select(channel =>
                    sets.FindIndex(set => set.Key == KindOf(channel.Input)) is >= 0 and var set
                        ? channel with
                        {
                            Reference = set,
                        }
                        : channel
                ),
            ],
        };

        (bool, double, string) KindOf(int input) =>
            (info.Channels[input].IsBrain, info.Channels[input].RateHz, info.Channels[input].Unit);
    }

    private static CleaningPlan Bipolar(RecordingInfo info, CleaningPlan? analysed)
    {
        var inputs = Inputs(info, analysed);
        var pairs = inputs
            .Zip(inputs.Skip(1))
            .Where(pair =>
                info.Channels[pair.First.Input].IsBrain
                && pair.First.Electrode is not null
                && pair.First.Electrode == pair.Second.Electrode
                && pair.First.Number + 1 == pair.Second.Number
                && info.Channels[pair.First.Input].RateHz == info.Channels[pair.Second.Input].RateHz
            )
            .ToList();
        return pairs.Count == 0
            ? Referred("as recorded, since nothing pairs", info, analysed, false)
            : new()
            {
                Montage = "bipolar along each electrode",
                References = [.. pairs.Select(pair => new[] { pair.Second.Input })],
                Channels =
                [
                    .. pairs.Select(
                        (pair, index) =>
                            pair.First with
                            {
                                Name = $"{pair.First.Name}-{pair.Second.Name}",
                                Contacts = [pair.First.Name, pair.Second.Name],
                                Reference = index,
                                BadReason = pair.First.BadReason ?? pair.Second.BadReason,
                            }
                    ),
                ],
            };
    }

    private static List<PlannedChannel> Inputs(RecordingInfo info, CleaningPlan? analysed)
    {
        var notches = (analysed?.Channels ?? [])
            .SelectMany(channel => channel.Contacts.Select(contact => (contact, channel.Notches)))
            .ToLookup(pair => pair.contact, pair => pair.Notches);
        return
        [
            .. info
                .Channels.Index()
                .OrderBy(input => !input.Item.IsBrain)
                .ThenBy(input => input.Item.Name, ContactName.Order)
                .Select(input => new PlannedChannel
                {
                    Name = input.Item.Name,
                    Contacts = input.Item.Pair ?? [input.Item.Name],
                    Electrode = input.Item.Electrode,
                    Number = input.Item.Number,
                    Input = input.Index,
                    BadReason = input.Item.BadReason
                        ?? analysed?.BadContacts.FirstOrDefault(bad => bad.Name == input.Item.Name)?.Reason,
                    Notches = notches[input.Item.Pair?[0] ?? input.Item.Name].FirstOrDefault() ?? [],
                }),
        ];
    }
}
