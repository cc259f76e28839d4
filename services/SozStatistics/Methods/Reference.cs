using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Formats;

namespace SozMap.SozStatistics.Methods;

/// <summary>Matches the names of an SOZ or a resection to channels. A contact stands for every channel that includes it.</summary>
public static class Reference
{
    internal const string Soz = "SOZ";
    internal const string Resection = "resection";

    /// <summary>Refuses a name that no recording has, before any work is done.</summary>
    public static void Check(StatisticsSettings settings, IEnumerable<RecordingInfo> recordings)
    {
        if (settings.Soz.Count + settings.Resected.Count == 0)
            return;
        var contacts = recordings
            .SelectMany(recording => recording.Channels)
            .SelectMany(channel => channel.Pair ?? [channel.Name])
            .Distinct()
            .ToList();
        var known = contacts.SelectMany(Keys).ToHashSet();
        Refuse(settings.Soz.Where(name => !Keys(name).All(known.Contains)), Soz, contacts);
        Refuse(settings.Resected.Where(name => !Keys(name).All(known.Contains)), Resection, contacts);
    }

    /// <summary>Whether the names include each channel; null without names. A pair stands for its contacts where channels are single, and A1-A4 for a range unless it is a channel.</summary>
    internal static bool[]? Match(
        IReadOnlyList<string> names,
        IReadOnlyList<string> channels,
        out List<string> unmatched
    )
    {
        unmatched = [];
        if (names.Count == 0)
            return null;
        var keys = channels.Select(Keys).ToList();
        var included = new bool[channels.Count];
        foreach (var name in names)
        {
            var wanted = Keys(name);
            var found = false;
            var contacts =
                wanted.Length == 1 ? wanted
                : keys.Exists(key => key.Length == 2 && key.All(wanted.Contains)) ? null
                : Range(wanted);
            for (var i = 0; i < keys.Count; i++)
            {
                if (contacts is null ? keys[i].All(wanted.Contains) : keys[i].Any(contacts.Contains))
                    included[i] = found = true;
            }
            if (!found)
                unmatched.Add(name);
        }
        return included;
    }

    internal static void Refuse(IEnumerable<string> unmatched, string what, IReadOnlyList<string> channels)
    {
        if (unmatched.ToList() is [_, ..] names)
            throw new InputException(
                $"{Unmatched(names, what, channels)} Correct the name, or leave it out. There are {Wording.Some(channels)}."
            );
    }

    internal static string Unmatched(IReadOnlyList<string> names, string what, IReadOnlyList<string> channels)
    {
        var hint = Wording.DidYouMean(
            ContactName.Clean(names[0]),
            channels.Concat(channels.SelectMany(ContactName.Contacts))
        );
        return $"The {what} names '{Wording.Short(names[0])}', which matches no channel or contact.{hint}"
            + (names.Count > 1 ? $" Nothing matches {Wording.Some(names.Skip(1))} either." : "");
    }

    /// <summary>The contacts of A1-A4; null for neighbours and for contacts of two electrodes.</summary>
    private static string[]? Range(string[] ends) =>
        ContactName.Split(ends[0]) is var (electrode, first)
        && ContactName.Split(ends[1]) is var (other, last)
        && electrode == other
        && last - first is > 1 and <= Limits.Channels
            ? [.. Enumerable.Range(first, last - first + 1).Select(number => ContactName.Of(electrode, number))]
            : null;

    private static string[] Keys(string name) =>
        [.. ContactName.Contacts(name).Select(contact => contact.ToUpperInvariant())];
}
