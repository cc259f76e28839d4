using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>Says where a stay's list of contacts changes, and which changes look like a new name.</summary>
public static class ChannelChanges
{
    private const int MostListed = 10;

    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;

    /// <summary>In order of time. A list that goes back and forth is reported once each way.</summary>
    public static List<string> Of(Stay stay)
    {
        var changes = new List<string>();
        var seen = new HashSet<string>();
        foreach (var (before, after) in stay.Zip(stay.Skip(1)))
        {
            if (Describe(before.Info, after.Info) is { } change && seen.Add(change))
                changes.Add($"The channels change with recording {after.Number}: {change}");
        }
        return changes.Count <= MostListed
            ? changes
            : [.. changes.Take(MostListed), $"The channels change in {changes.Count - MostListed} more ways."];
    }

    /// <summary>A mistyped alias would silently leave two names apart.</summary>
    public static IEnumerable<string> UnusedAliases(Stay stay, StaySettings settings) =>
        settings.Aliases.Count == 0
            ? []
            : new Aliases(settings.Aliases)
                .Unused(stay.Recorded.SelectMany(entry => Contacts(entry.Info)).Distinct())
                .Select(name =>
                    $"{SettingName.Alias} renames {name}, which is no contact or electrode of any recording."
                );

    private static string? Describe(RecordingInfo before, RecordingInfo after)
    {
        if (Seams.HaveSameInputs(before, after))
            return null;
        var earlier = Contacts(before);
        var later = Contacts(after);
        List<string> gone = [.. earlier.Except(later, Names)];
        List<string> added = [.. later.Except(earlier, Names)];
        var clauses = new List<string>();
        if (gone.Count > 0)
            clauses.Add($"it lacks {Wording.Some(gone)}");
        if (added.Count > 0)
            clauses.Add($"it adds {Wording.Some(added)}");
        if (RateHz(before) != RateHz(after))
            clauses.Add(
                FormattableString.Invariant($"it is sampled at {RateHz(after)} Hz in place of {RateHz(before)}")
            );
        if (clauses.Count == 0)
            return null;
        var renames = Renames(earlier, later, gone, added)
            .Take(MostListed)
            .Select(pair => $"{SettingName.Alias} {pair}");
        var advice = string.Join(' ', renames) is [_, ..] options
            ? $" If only the names have changed, give {options}."
            : "";
        return $"{string.Join(", and ", clauses)}. "
            + $"Each channel is rated over the time in which it was recorded.{advice}";
    }

    /// <summary>
    /// Each is NEW=OLD: a whole electrode with the same contact numbers, or a contact in another's place.
    /// </summary>
    private static IEnumerable<string> Renames(
        List<string> earlier,
        List<string> later,
        List<string> gone,
        List<string> added
    )
    {
        var goneElectrodes = WholeElectrodes(gone, later);
        var addedElectrodes = WholeElectrodes(added, earlier);
        var explained = new HashSet<string>();
        foreach (var electrode in addedElectrodes)
        {
            var alike = goneElectrodes.FindAll(old => Numbers(old).SetEquals(Numbers(electrode)));
            var isOnlyPair = alike.Count == 1 && addedElectrodes.Count == 1;
            if (
                alike.Find(old => isOnlyPair || earlier.IndexOf(old.First()) == later.IndexOf(electrode.First())) is
                { } match
            )
            {
                explained.UnionWith(electrode.Concat(match));
                yield return $"{electrode.Key}={match.Key}";
            }
        }
        foreach (var (old, name) in earlier.Zip(later))
        {
            if (gone.Contains(old) && added.Contains(name) && !explained.Contains(old) && !explained.Contains(name))
                yield return $"{name}={old}";
        }
    }

    /// <summary>The changed contacts of those electrodes that the other recording lacks altogether.</summary>
    private static List<IGrouping<string, string>> WholeElectrodes(List<string> changed, List<string> other)
    {
        var kept = other.Select(ElectrodeOf).ToHashSet(Names);
        return [.. changed.GroupBy(ElectrodeOf, Names).Where(electrode => !kept.Contains(electrode.Key))];
    }

    private static string ElectrodeOf(string contact) => NumberedName.Split(contact)?.Electrode ?? contact;

    private static HashSet<int?> Numbers(IEnumerable<string> contacts) =>
        [.. contacts.Select(contact => NumberedName.Split(contact)?.Number)];

    private static List<string> Contacts(RecordingInfo info) =>
        [
            .. info
                .Channels.Where(channel => channel.IsBrain)
                .SelectMany(channel => channel.Pair ?? [channel.Name])
                .Distinct(),
        ];

    private static double RateHz(RecordingInfo info) =>
        info.Channels.Max(channel => channel.IsBrain ? channel.RateHz : 0);
}
