using SozMap.Contracts.Recordings;

namespace SozMap.Formats;

/// <summary>
/// Finds the inputs that still have the headbox's own names, such as Natus's C105. They pick up mains, and would pass
/// for a grid.
/// </summary>
internal static class UnusedInputs
{
    /// <summary>An electrode called C starts at its first contacts, and may lack a few.</summary>
    private const int MostMissingContacts = 4;

    private const int LongestShaft = 20;
    private static readonly string[] DefaultStems = ["C", "CH", "CHAN", "CHANNEL", "ELEC", "INPUT"];
    private static readonly string[] AuxiliaryStems = ["AIN", "AINP", "DIN"];

    /// <summary>Their indices. There are none when no other contact has a name, since then nobody named any.</summary>
    public static List<int> Among(IReadOnlyList<ChannelInfo> channels)
    {
        var contacts = channels
            .Index()
            .Where(input => input.Item.Type <= ChannelType.Ecog)
            .Select(input =>
                ContactName.Split(input.Item.Pair?[0] ?? input.Item.Name) is var (stem, number)
                    ? new Numbered(input.Index, stem.ToUpperInvariant(), number)
                    : null
            )
            .OfType<Numbered>()
            .ToList();
        var byStem = contacts.ToLookup(contact => contact.Stem);
        var unused = DefaultStems.SelectMany(stem => Unnamed(byStem[stem])).ToList();

        // AIN is also a shaft in the anterior insula, which has more contacts than a few and no DIN beside it.
        var beside = AuxiliaryStems.Count(byStem.Contains) > 1;
        unused.AddRange(
            AuxiliaryStems
                .Where(stem => beside || stem == "AINP" || byStem[stem].Count() < MostMissingContacts)
                .SelectMany(stem => byStem[stem])
        );
        return unused.Count < contacts.Count ? [.. unused.Select(contact => contact.Input).Order()] : [];
    }

    /// <summary>
    /// A default name holds the input's own number. An export may drop earlier inputs, or put an event channel first.
    /// </summary>
    private static IEnumerable<Numbered> Unnamed(IEnumerable<Numbered> contacts)
    {
        var reached = 0;
        foreach (var contact in contacts.OrderBy(contact => contact.Number))
        {
            if (contact.Number <= reached + MostMissingContacts + 1)
                reached = contact.Number;
            else if (contact.Number - contact.Input is 0 or 1 || contact.Number > Math.Max(LongestShaft, contact.Input))
                yield return contact;
        }
    }

    private sealed record Numbered(int Input, string Stem, int Number);
}
