using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats;

/// <summary>
/// What a typed name stands for, in every option that takes names: a channel, a contact, a range or a whole electrode.
/// </summary>
public sealed class NamedChannels
{
    private readonly Dictionary<string, string> channels = [];
    private readonly Dictionary<string, string> contacts = [];

    /// <param name="names">Of the channels at hand, single or bipolar.</param>
    public NamedChannels(IEnumerable<string> names)
    {
        foreach (var name in names.Distinct())
        {
            channels.TryAdd(ContactName.Key(name), name);
            foreach (var contact in ContactName.Contacts(name))
                contacts.TryAdd(contact.ToUpperInvariant(), contact);
        }
    }

    public static NamedChannels Of(IEnumerable<RecordingInfo> recordings) =>
        new(recordings.SelectMany(recording => recording.Channels).Select(channel => channel.Name));

    /// <summary>
    /// The channel or the contacts that a name stands for; none when nothing matches. A1-A4 is a range unless it is a
    /// channel.
    /// </summary>
    public IReadOnlyList<string> Expand(string typed)
    {
        var key = ContactName.Key(typed);
        if ((channels.GetValueOrDefault(key) ?? contacts.GetValueOrDefault(key)) is { } exact)
            return [exact];
        if (ContactName.Contacts(key) is not [var first, var last])
            return OnElectrode(key, 0, int.MaxValue);
        if (channels.TryGetValue($"{last}-{first}", out var reversed))
            return [reversed];
        if (
            ContactName.Split(first) is var (electrode, from)
            && ContactName.Split(last) is var (other, to)
            && electrode == other
        )
            return OnElectrode(electrode, Math.Min(from, to), Math.Max(from, to));
        return [.. new[] { first, last }.Select(channels.GetValueOrDefault).OfType<string>()];
    }

    /// <summary>Refuses a name that matches nothing, and a range or a pair with an end that is no contact.</summary>
    /// <param name="typed">The names.</param>
    /// <param name="subject">Begins the message: an option, or "The SOZ".</param>
    public void Check(IEnumerable<string> typed, string subject)
    {
        if (typed.Where(name => !Knows(name)).ToList() is not [var unknown, .. var others])
            return;
        var missing = ContactName
            .Contacts(unknown)
            .FirstOrDefault(end => !contacts.ContainsKey(end.ToUpperInvariant()));
        throw new InputException(
            $"{subject} names '{Wording.Short(unknown)}', which matches no channel or contact."
                + Wording.DidYouMean(missing ?? unknown, contacts.Values)
                + (others.Count > 0 ? $" Nothing matches {Wording.Some(others)} either." : "")
                + $" Correct the name, or leave it out. There are {Wording.Some(contacts.Values)}."
        );
    }

    private bool Knows(string name) =>
        ContactName.Contacts(ContactName.Key(name)) is [_, _] ends
            ? ends.All(contacts.ContainsKey)
            : Expand(name).Count > 0;

    private List<string> OnElectrode(string electrode, int from, int to) =>
        [
            .. contacts
                .Values.Where(contact =>
                    ContactName.Split(contact) is var (own, number)
                    && own.Equals(electrode, StringComparison.OrdinalIgnoreCase)
                    && number >= from
                    && number <= to
                )
                .Order(ContactName.Order),
        ];
}
