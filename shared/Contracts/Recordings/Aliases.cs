namespace SozMap.Contracts.Recordings;

/// <summary>
/// Other names for contacts and electrodes. Each applies once, to the recorded name, so two can swap names.
/// </summary>
public sealed class Aliases
{
    private readonly Dictionary<string, string> names = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="texts">Each OLD=NEW. One that <see cref="Problems"/> refuses is ignored.</param>
    public Aliases(IEnumerable<string> texts)
    {
        foreach (var text in texts)
        {
            if (Sides(text) is [var old, var name])
                names.TryAdd(old, name);
        }
    }

    public static IEnumerable<string> Problems(IReadOnlyList<string> texts)
    {
        foreach (var text in texts.Where(text => Sides(text) is null))
        {
            yield return $"{SettingName.Alias} '{Wording.Short(text ?? "")}' is not understood. "
                + "Give the recorded name and the one to use, such as HIP=LH or HIP1=LH1.";
        }
        var byOld = texts.Select(Sides).OfType<string[]>().GroupBy(sides => sides[0], StringComparer.OrdinalIgnoreCase);
        foreach (var same in byOld.Where(same => same.DistinctBy(sides => sides[1].ToUpperInvariant()).Count() > 1))
            yield return $"{SettingName.Alias} gives {same.Key} more than one name. Keep one.";
    }

    /// <summary>A contact's own alias wins over its electrode's.</summary>
    public string Rename(string contact) =>
        names.GetValueOrDefault(contact)
        ?? (
            NumberedName.Split(contact) is var (electrode, number) && names.TryGetValue(electrode, out var renamed)
                ? NumberedName.Of(renamed, number)
                : contact
        );

    /// <summary>The same object if no alias applies. Only channels in the brain are renamed.</summary>
    /// <exception cref="InputException">Two channels would get one name.</exception>
    public RecordingInfo Rename(RecordingInfo info)
    {
        if (names.Count == 0)
            return info;
        ChannelInfo[] channels = [.. info.Channels.Select(channel => channel.IsBrain ? Rename(channel) : channel)];
        var renamed = channels.Except<ChannelInfo>(info.Channels, ReferenceEqualityComparer.Instance).ToList();
        if (renamed.Count == 0)
            return info;
        var byName = channels.ToLookup(channel => channel.Name, StringComparer.OrdinalIgnoreCase);
        if (renamed.Find(channel => byName[channel.Name].Count() > 1) is { } twice)
        {
            throw new InputException(
                $"{SettingName.Alias} gives two channels of one recording the name {twice.Name}. "
                    + "An alias joins names that are never recorded together: check both sides of it."
            );
        }
        return info with { Channels = channels };
    }

    /// <summary>The old names that none of these contacts, nor their electrodes, have.</summary>
    public IEnumerable<string> Unused(IEnumerable<string> contacts) =>
        names.Keys.Except(
            contacts.SelectMany(contact => new[] { contact, NumberedName.Split(contact)?.Electrode ?? contact }),
            StringComparer.OrdinalIgnoreCase
        );

    private static string[]? Sides(string? text) =>
        text?.Split('=', StringSplitOptions.TrimEntries) is [[_, ..], [_, ..]] sides
        && sides.All(side => side.Length <= 100 && !side.Any(letter => letter == ',' || char.IsControl(letter)))
            ? sides
            : null;

    private ChannelInfo Rename(ChannelInfo channel)
    {
        if (channel.Pair is { } pair)
        {
            string[] contacts = [.. pair.Select(Rename)];
            return contacts.SequenceEqual(pair)
                ? channel
                : channel with
                {
                    Name = string.Join('-', contacts),
                    Pair = contacts,
                };
        }
        var name = Rename(channel.Name);
        if (name == channel.Name)
            return channel;
        var parts = NumberedName.Split(name);
        return channel with { Name = name, Electrode = parts?.Electrode, Number = parts?.Number };
    }
}
