using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats;

/// <summary>Decides each input's name, type and place from all of a recording's labels together.</summary>
internal static class ChannelNamer
{
    /// <summary>Begins the reason why an input with another's label is left out.</summary>
    public const string Repeats = "repeats the label";

    public static ChannelInfo[] Describe(IReadOnlyList<Input> inputs, List<string> warnings)
    {
        var regions = AtlasNames.Among([.. inputs.Select(input => input.Label)]);
        inputs =
        [
            .. inputs.Select(
                (input, index) =>
                    regions[index] && input.Type is null or ChannelType.Misc
                        ? input with
                        {
                            Type = ChannelType.VirtualSensor,
                        }
                        : input
            ),
        ];
        var bare = inputs.Select(input => ContactName.Bare(input.Label, out _)).ToArray();
        var contacts = ContactsOf(bare);
        var channels = inputs.Select((input, index) => Describe(input, contacts[index], index)).ToArray();
        LeaveOutUnused(channels, bare, warnings);
        MendUnits(inputs, channels, warnings);
        var scalp = new ScalpNames(
            contacts.SelectMany(names => names).Select(name => name.ToUpperInvariant()).ToHashSet()
        );
        var hasContacts = channels.Any(channel => channel.IsBrain && IsNumbered(channel));
        var hasVoltages = channels.Any(channel => channel.IsBrain && channel.Unit == Units.Microvolts);
        var shaftsFromDa = channels.Any(channel => channel.Electrode?.ToUpperInvariant() is "DB" or "DD");
        List<string> unplaced = [];
        List<string> otherUnits = [];
        for (var index = 0; index < channels.Length; index++)
        {
            var channel = channels[index];
            var type = channel.Type;

            // Beside shafts DB and DD, DC is a shaft too.
            if (type == ChannelType.Dc && inputs[index].Type is null && shaftsFromDa && inputs[index].Unit != "mV")
                type = ChannelType.Intracranial;
            else if (type != ChannelType.Intracranial)
                continue;
            else if (contacts[index].All(scalp.Contains))
                type = ChannelType.Scalp;
            else if (hasVoltages && channel.Unit is not (Units.Microvolts or ""))
            {
                type = ChannelType.Misc;
                otherUnits.Add(channel.Name);
            }
            else if (hasContacts && !IsNumbered(channel))
            {
                type = ChannelType.Misc;
                unplaced.Add(channel.Name);
            }
            channels[index] = channel with { Type = type };
        }
        Warn(
            warnings,
            unplaced,
            "have no contact number and are not taken for contacts",
            "If they are, give them one with 'sozmap convert --rename'."
        );
        Warn(
            warnings,
            otherUnits,
            "have a unit that is no voltage, and are not taken for contacts",
            "If they are, export them again in microvolts."
        );
        AssumeMicrovolts(channels, warnings);
        UnifyCase(channels);
        SeparateRepeats(channels, warnings);
        return
        [
            .. channels.Select(channel =>
                channel.Type <= ChannelType.Ecog
                    ? channel
                    : channel with
                    {
                        Electrode = null,
                        Number = null,
                        Pair = null,
                    }
            ),
        ];
    }

    private static bool IsNumbered(ChannelInfo channel) => channel.Number is not null || channel.Pair is not null;

    private static ChannelInfo Describe(Input input, string[] contacts, int index)
    {
        ContactName.Bare(input.Label, out var prefix);
        var (unit, factor) = Units.Standard(input.Unit);
        var named = AuxiliaryNames.FromName(contacts[0]);

        // Sidecars often call every input SEEG or ECOG, heart and trigger included.
        var stated = input.Type <= ChannelType.Ecog && named is not (null or ChannelType.Dc) ? null : input.Type;
        var type = stated
            ?? named
            ?? AuxiliaryNames.FromWord(prefix)
            ?? unit switch
            {
                "fT" or "fT/cm" => ChannelType.Meg,
                "nAm" => ChannelType.VirtualSensor,
                _ => ChannelType.Intracranial,
            };
        var place = contacts is [var only] ? ContactName.SplitNumber(only) : null;
        var name = type is ChannelType.Meg or ChannelType.VirtualSensor
            ? ContactName.Bare(input.Label, out _)
            : string.Join('-', contacts);
        return new()
        {
            Label = input.Label,
            Name = name.Length > 0 ? name : FormattableString.Invariant($"#{index + 1}"),
            Type = name.Length > 0 || stated is not null ? type : ChannelType.Misc,
            RateHz = input.RateHz,
            Unit = unit,
            Format = input.Format,
            Gain = input.Gain * factor,
            Offset = input.Offset * factor,
            Electrode = place?.Electrode,
            Number = place?.Number,
            Pair = contacts.Length == 2 ? contacts : null,
            BadReason = input.BadReason,
        };
    }

    /// <summary>A hyphen joins two contacts, unless the other labels show that it leads to a common reference or a contact's number.</summary>
    private static string[][] ContactsOf(string[] bare)
    {
        var pairs = bare.Select(ContactName.SplitPair).ToArray();
        var found = pairs.OfType<(string First, string Second)>().ToList();
        var bySecond = found.ToLookup(pair => pair.Second, StringComparer.OrdinalIgnoreCase);
        var byFirst = found
            .Where(pair => IsNumber(pair.Second))
            .ToLookup(pair => pair.First, StringComparer.OrdinalIgnoreCase);
        return
        [
            .. pairs.Select(
                (pair, index) =>
                    pair switch
                    {
                        null => [ContactName.Single(bare[index])],
                        var (first, second) when IsNumber(second) && byFirst[first].Count() > 2 =>
                        [
                            ContactName.Single($"{first}_{second}"),
                        ],
                        var (first, second)
                            when !IsNumber(second)
                                && IsReference(second, bySecond[second].Select(other => other.First).ToList()) =>
                        [
                            ContactName.Single(first),
                        ],
                        var (first, second) => new[]
                        {
                            ContactName.Single(first),
                            ContactName.Single(ContactName.Complete(first, second)),
                        },
                    }
            ),
        ];

        static bool IsNumber(string text) => text.All(char.IsAsciiDigit);

        // A grid's contact has four neighbours at most; G2 is the name of Micromed's reference input.
        static bool IsReference(string second, List<string> firsts) =>
            firsts.Count > 4
            || (
                firsts.Count > 1
                && (second is "G2" || ContactName.SplitNumber(second) is null)
                && !firsts.Any(ScalpNames.IsMidline)
                && !firsts.All(first => first is "G1" or "G3")
            );
    }

    private static void LeaveOutUnused(ChannelInfo[] channels, string[] bare, List<string> warnings)
    {
        var contacts = Enumerable
            .Range(0, channels.Length)
            .Where(index => channels[index].IsBrain && IsNumbered(channels[index]))
            .ToList();
        var unnamed = contacts.FindAll(index =>
            channels[index].Type == ChannelType.Intracranial && AuxiliaryNames.IsUnnamedInput(bare[index])
        );
        var unused = UnusedInputs.Among(channels).Union(unnamed.Count < contacts.Count ? unnamed : []).Order().ToList();
        foreach (var index in unused)
            channels[index] = channels[index] with { Type = ChannelType.Misc };
        Warn(
            warnings,
            unused.ConvertAll(index => channels[index].Name),
            "have a headbox's own names, and are left out as unused",
            "If they are contacts, name them with 'sozmap convert --rename'."
        );
    }

    /// <summary>
    /// A contact with a garbled unit is read as a neighbour on its electrode is, if the two have one scale.
    /// </summary>
    private static void MendUnits(IReadOnlyList<Input> inputs, ChannelInfo[] channels, List<string> warnings)
    {
        List<string> mended = [];
        foreach (var (index, input) in inputs.Index().Where(input => channels[input.Index].Type <= ChannelType.Ecog))
        {
            var channel = channels[index];
            if (Units.LostItsPrefix(input.Unit))
                mended.Add(channel.Name);
            if (channel.Unit is Units.Microvolts or "" || ElectrodeOf(channel) is not { } electrode)
                continue;
            var peer = Enumerable
                .Range(0, channels.Length)
                .FirstOrDefault(
                    other =>
                        channels[other].Unit == Units.Microvolts
                        && inputs[other].Gain == input.Gain
                        && ElectrodeOf(channels[other]) == electrode,
                    -1
                );
            if (peer < 0)
                continue;
            var factor = Units.Standard(inputs[peer].Unit).Factor;
            channels[index] = channel with
            {
                Unit = Units.Microvolts,
                Gain = input.Gain * factor,
                Offset = input.Offset * factor,
            };
            mended.Add(channel.Name);
        }
        Warn(
            warnings,
            mended,
            "have a garbled unit, and are read as microvolts or as their neighbours are",
            "Check their amplitudes."
        );

        static string? ElectrodeOf(ChannelInfo channel) =>
            channel.Pair is [var first, _] ? ContactName.Split(first)?.Electrode : channel.Electrode;
    }

    private static void AssumeMicrovolts(ChannelInfo[] channels, List<string> warnings)
    {
        List<string> assumed = [];
        for (var index = 0; index < channels.Length; index++)
        {
            if (channels[index] is not { Unit: "", Type: <= ChannelType.Ecog or ChannelType.Scalp } channel)
                continue;
            channels[index] = channel with { Unit = Units.Microvolts };
            assumed.Add(channel.Name);
        }
        Warn(warnings, assumed, "state no unit and are read as microvolts", "Check their amplitudes.");
        var coarse = channels.Where(channel =>
            channel
                is {
                    Type: <= ChannelType.Ecog,
                    Unit: Units.Microvolts,
                    Format: SampleFormat.Sixteen,
                    Gain: > 50 or < -50
                }
        );
        Warn(
            warnings,
            [.. coarse.Select(channel => channel.Name)],
            "have steps above 50 uV, so their unit is probably wrong",
            "Check their amplitudes."
        );
    }

    /// <summary>LA1 and La2 lie on one shaft. A1 and a1 lie on two, since they share a number.</summary>
    private static void UnifyCase(ChannelInfo[] channels)
    {
        var electrodes = Enumerable
            .Range(0, channels.Length)
            .Where(index => channels[index] is { Electrode: not null, Type: <= ChannelType.Ecog })
            .GroupBy(index => channels[index].Electrode, StringComparer.OrdinalIgnoreCase);
        foreach (
            var electrode in electrodes.Where(group =>
                group.DistinctBy(index => channels[index].Number).Count() == group.Count()
            )
        )
        {
            foreach (var index in electrode)
            {
                if (electrode.Key is { } spelling && channels[index].Number is { } number)
                    channels[index] = channels[index] with
                    {
                        Electrode = spelling,
                        Name = ContactName.Of(spelling, number),
                    };
            }
        }
    }

    /// <summary>The input that lies among its electrode's other contacts keeps a repeated name, and the others are left out.</summary>
    private static void SeparateRepeats(ChannelInfo[] channels, List<string> warnings)
    {
        var names = channels.Select(channel => channel.Name).ToHashSet();
        foreach (
            var repeats in Enumerable
                .Range(0, channels.Length)
                .GroupBy(index => channels[index].Name)
                .Where(group => group.Count() > 1)
                .ToList()
        )
        {
            var ranked = repeats
                .OrderByDescending(index => channels[index].IsBrain)
                .ThenByDescending(Neighbours)
                .ToList();
            if (channels[ranked[1]].IsBrain)
            {
                warnings.Add(
                    FormattableString.Invariant(
                        $"{ranked.Count} inputs are labelled {repeats.Key}. Input {ranked[0] + 1} is taken for that contact and the others are left out. If that is wrong, relabel them with 'sozmap convert --rename'."
                    )
                );
            }
            var copy = 1;
            foreach (var index in ranked.Skip(1))
            {
                string name;
                do name = FormattableString.Invariant($"{repeats.Key}#{++copy}");
                while (!names.Add(name));
                var reason = channels[index].BadReason ?? (channels[index].IsBrain ? $"{Repeats} {repeats.Key}" : null);
                channels[index] = channels[index] with
                {
                    Name = name,
                    Electrode = null,
                    Number = null,
                    Pair = null,
                    BadReason = reason,
                };
            }
        }

        int Neighbours(int index) =>
            new[] { -1, 1 }.Count(step =>
                channels.ElementAtOrDefault(index + step) is { Number: not null } other
                && other.Electrode == channels[index].Electrode
                && other.Number == channels[index].Number + step
            );
    }

    private static void Warn(List<string> warnings, List<string> names, string finding, string remedy)
    {
        if (names.Count > 0)
            warnings.Add($"These inputs {finding}: {Wording.Some(names)}. {remedy}");
    }
}
