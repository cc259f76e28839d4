using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;
using SozMap.Tables;

namespace SozMap.Formats;

/// <summary>Renames, picks and sorts channels, for an <see cref="Excerpt"/>.</summary>
public static class ChannelChoice
{
    private const string OldColumn = "old|from|old name|old label|original|channel|name|label";
    private const string NewColumn = "new|to|new name|new label|renamed";

    public static List<(int Input, ChannelInfo Channel)> All(RecordingInfo info) => [.. info.Channels.Index()];

    /// <summary>Applies a table with the columns old and new, and optionally type. All names change at once, so two can swap.</summary>
    public static List<(int Input, ChannelInfo Channel)> Renamed(RecordingInfo info, string tablePath)
    {
        var table = Table.Read(tablePath, OldColumn, NewColumn);
        if (table.Rows.All(row => (row.OptionalText(NewColumn) ?? row.OptionalText("type")) is null))
            throw new InputException(
                $"{tablePath} gives no new name or type. Fill in a row for each channel to change."
            );
        var inputs = info
            .Channels.Select(channel => new Input(
                channel.Label,
                channel.RateHz,
                channel.Format,
                channel.Unit,
                channel.Gain,
                channel.Offset
            )
            {
                Type = channel.Type
                    is ChannelType.Seeg
                        or ChannelType.Ecog
                        or ChannelType.Meg
                        or ChannelType.VirtualSensor
                    ? channel.Type
                    : null,
                BadReason = channel.BadReason,
            })
            .ToArray();
        Dictionary<int, TableRow> changed = [];
        foreach (var row in table.Rows)
        {
            var index = Match(info.Channels, row.Text(OldColumn)) switch
            {
                [] => throw row.Problem(Unknown(info.Channels, row.Text(OldColumn))),
                [var first, ..] => first,
            };
            if (!changed.TryAdd(index, row))
                throw row.Problem(
                    $"{info.Channels[index].Name} is renamed twice. Keep one row. Where inputs share a label, use the names that 'sozmap info' shows."
                );
            var type = row.OptionalText("type") is not { } word
                ? inputs[index].Type
                : AuxiliaryNames.FromWord(word)
                    ?? throw row.Problem(
                        $"there is no type '{Wording.Short(word)}'. Choose seeg, ecog, meg, virtual, scalp, ecg, emg, eog, dc, trig or misc."
                    );
            var repeat = inputs[index].BadReason?.StartsWith(ChannelNamer.Repeats, StringComparison.Ordinal) == true;
            inputs[index] = inputs[index] with
            {
                Label = row.OptionalText(NewColumn) ?? inputs[index].Label,
                Type = type,
                BadReason = repeat ? null : inputs[index].BadReason,
            };
        }
        foreach (var (index, row) in changed)
        {
            if (inputs.Count(input => ContactName.Clean(input.Label) == ContactName.Clean(inputs[index].Label)) > 1)
                throw row.Problem($"two channels would be called {inputs[index].Label}. Give each its own name.");
        }

        // A channel that keeps its label keeps its type too, whatever said so.
        return
        [
            .. ChannelNamer
                .Describe(inputs, [])
                .Select(
                    (channel, index) =>
                        (
                            index,
                            changed.ContainsKey(index) || channel.Type == info.Channels[index].Type
                                ? channel
                                : info.Channels[index]
                        )
                ),
        ];
    }

    /// <summary>The named channels in the order given. An electrode stands for all of its channels, and two contacts for their pair.</summary>
    public static List<(int Input, ChannelInfo Channel)> Picked(RecordingInfo info, IReadOnlyList<string> names)
    {
        var known = NamedChannels.Of([info]);
        var ranges = names
            .Where(name => Match(info.Channels, name) is [] && ContactName.Contacts(name).Count == 2)
            .ToList();
        known.Check(ranges, SettingName.Channels);
        names =
        [
            .. names.SelectMany(name =>
                ranges.Contains(name) && known.Expand(name) is [_, ..] members ? members : [name]
            ),
        ];
        var listed = names.ToHashSet(ContactName.Comparer);
        return [.. names.SelectMany(Find).Distinct().Select(index => (index, info.Channels[index]))];

        List<int> Find(string name) =>
            Match(info.Channels, name) is [_, ..] found ? found
            : Where(info.Channels, channel =>
                channel.Pair is { } pair && pair.Contains(name, ContactName.Comparer) && pair.All(listed.Contains)
            )
                is [_, ..] pairs
                ? pairs
            : Where(info.Channels, channel =>
                ElectrodeOf(channel) is { } electrode && ContactName.Comparer.Equals(electrode, name)
            )
                is [_, ..] contacts
                ? contacts
            : throw new InputException($"{SettingName.Channels}: {Unknown(info.Channels, name)}");

        static string? ElectrodeOf(ChannelInfo channel) =>
            channel.Pair is [var first, _] ? ContactName.Split(first)?.Electrode : channel.Electrode;
    }

    /// <summary>Brain channels by electrode and contact number, then the others by name.</summary>
    public static List<(int Input, ChannelInfo Channel)> Sorted(
        IEnumerable<(int Input, ChannelInfo Channel)> channels
    ) =>
        [
            .. channels
                .OrderByDescending(entry => entry.Channel.IsBrain)
                .ThenBy(entry => entry.Channel.Name, ContactName.Order),
        ];

    private static List<int> Match(IReadOnlyList<ChannelInfo> channels, string name) =>
        Where(channels, channel => channel.Name == name) is [_, ..] named ? named
        : Where(channels, channel => channel.Label == name) is [_, ..] labelled ? labelled
        : Where(channels, channel => ContactName.Comparer.Equals(channel.Name, name));

    private static List<int> Where(IReadOnlyList<ChannelInfo> channels, Func<ChannelInfo, bool> fits) =>
        [.. Enumerable.Range(0, channels.Count).Where(index => fits(channels[index]))];

    private static string Unknown(IReadOnlyList<ChannelInfo> channels, string name) =>
        $"there is no channel '{Wording.Short(name)}'.{Wording.DidYouMean(ContactName.Clean(name), channels.Select(channel => channel.Name))} The channels are {Wording.Some(channels.Select(channel => channel.Name))}.";
}
