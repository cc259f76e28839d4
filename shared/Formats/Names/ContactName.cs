using System.Text;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats;

/// <summary>
/// One spelling for the many ways in which recorders and people write a contact or a bipolar channel.
/// </summary>
public static class ContactName
{
    private static readonly string[] Prefixes =
    [
        "EEG",
        "POL",
        "SEEG",
        "IEEG",
        "ECOG",
        "DBS",
        "ECG",
        "EKG",
        "EMG",
        "EOG",
        "SAO2",
        "RESP",
        "TEMP",
        "MISC",
    ];
    private static readonly string[] References =
    [
        "REF",
        "REF1",
        "REF2",
        "REFERENCE",
        "AV",
        "AVG",
        "AVE",
        "AVR",
        "CAR",
        "AR",
        "LE",
        "ORG",
        "GND",
        "COM",
        "0V",
    ];

    /// <summary>Names are equal when their <see cref="Key"/>s are.</summary>
    public static IEqualityComparer<string> Comparer { get; } =
        EqualityComparer<string>.Create(
            (a, b) => Key(a ?? "") == Key(b ?? ""),
            name => Key(name).GetHashCode(StringComparison.Ordinal)
        );

    /// <summary>By electrode, then by number: A2 comes before A10.</summary>
    public static IComparer<string> Order { get; } = Comparer<string>.Create(Compare);

    /// <summary>
    /// The name as results print it: "EEG A’ 01-Ref" gives A'1, and "A1-2" gives A1-A2. Letter case is kept.
    /// </summary>
    public static string Clean(string label) => string.Join('-', Contacts(label));

    /// <summary>What to match a typed name by: <see cref="Clean"/> in upper case.</summary>
    public static string Key(string label) => Clean(label).ToUpperInvariant();

    /// <summary>The clean names of the contacts that a label stands for: two when bipolar, else one.</summary>
    public static IReadOnlyList<string> Contacts(string label)
    {
        var bare = Bare(label, out _);
        return SplitPair(bare) is var (first, second)
            ? [Single(first), Single(Complete(first, second))]
            : [Single(bare)];
    }

    /// <summary>L'7 gives (L', 7). Null for a name without a number, and for a bipolar one.</summary>
    public static (string Electrode, int Number)? Split(string label) =>
        Contacts(label) is [var contact] ? SplitNumber(contact) : null;

    /// <summary>The name of an electrode's contact.</summary>
    public static string Of(string electrode, int number) => NumberedName.Of(electrode, number);

    /// <summary>Plain characters, without the signal-type prefix and the reference suffix.</summary>
    internal static string Bare(string label, out string? prefix)
    {
        var text = WithoutPrefix(Plain(label), out prefix);
        var cut = text.LastIndexOfAny(['-', '_', ' ']);
        if (cut > 0 && References.Contains(text[(cut + 1)..].ToUpperInvariant()))
            text = text[..cut];
        return text.TrimEnd('-', ' ') is { Length: > 0 } trimmed ? trimmed : text;
    }

    /// <summary>Splits at the hyphen that follows a contact. The one in LA-1 or R-HIP1 is part of a name.</summary>
    internal static (string First, string Second)? SplitPair(string bare)
    {
        for (var at = bare.IndexOf('-'); at >= 0; at = bare.IndexOf('-', at + 1))
        {
            var first = bare[..at].Trim();
            var second = WithoutPrefix(bare[(at + 1)..].Trim(), out _);
            if (second.Length > 0 && (SplitNumber(first) is not null || ScalpNames.IsMidline(first)))
                return (first, second);
        }
        return null;
    }

    internal static string Complete(string first, string second) =>
        second.All(char.IsAsciiDigit) && SplitNumber(first) is var (electrode, _) ? $"{electrode} {second}" : second;

    internal static string Single(string bare) =>
        SplitNumber(bare) is var (electrode, number) ? Of(electrode, number) : bare;

    internal static (string Electrode, int Number)? SplitNumber(string bare) => NumberedName.Split(bare);

    private static string WithoutPrefix(string text, out string? prefix)
    {
        prefix = null;

        // In "POL 3" the word is the electrode's own name.
        while (
            text.IndexOf(' ') is > 0 and var space
            && Prefixes.Contains(text[..space].ToUpperInvariant())
            && text[(space + 1)..].Split('-')[0].Any(char.IsLetter)
        )
        {
            prefix ??= text[..space].ToUpperInvariant();
            text = text[(space + 1)..];
        }
        return text;
    }

    private static string Plain(string label)
    {
        var text = new StringBuilder(label.Length);
        foreach (var character in label)
        {
            switch (character)
            {
                case '’' or '‘' or '′' or '´' or '`' or 'ʹ' or 'ʼ' or '＇':
                    text.Append('\'');
                    break;
                case '″' or '”' or '"':
                    text.Append("''");
                    break;
                case (>= '\u2010' and <= '\u2015') or '\u2212':
                    text.Append('-');
                    break;
                case '\uFEFF' or (>= '\u200B' and <= '\u200F') or '\u00AD':
                    break;
                case > '\uFF00' and < '\uFF5F':
                    text.Append((char)(character - 0xFEE0));
                    break;
                default:
                    // Lists of names are comma-separated, so a name holds no comma.
                    if (!char.IsWhiteSpace(character) && !char.IsControl(character) && character != ',')
                        text.Append(character);
                    else if (text.Length > 0 && text[^1] != ' ')
                        text.Append(' ');
                    break;
            }
        }
        return text.ToString().TrimEnd();
    }

    private static int Compare(string a, string b)
    {
        var first = Place(a);
        var second = Place(b);
        var order = string.Compare(first.Electrode, second.Electrode, StringComparison.OrdinalIgnoreCase);
        return order != 0 ? order
            : first.Number != second.Number ? first.Number.CompareTo(second.Number)
            : string.CompareOrdinal(a, b);

        static (string Electrode, int Number) Place(string name)
        {
            var contact = Contacts(name)[0];
            return SplitNumber(contact) ?? (contact, -1);
        }
    }
}
