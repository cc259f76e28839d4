namespace SozMap.Contracts;

/// <summary>Pieces of messages about what a user typed or saved.</summary>
public static class Wording
{
    /// <summary>The first dozen names, and how many more there are.</summary>
    public static string Some(IEnumerable<string> names)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(12).Select(Short))
            + (all.Count > 12 ? FormattableString.Invariant($" and {all.Count - 12} more") : "");
    }

    /// <summary>Text from a file, cut to a length that suits a message.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Naming",
        "CA1720",
        Justification = "The adjective, not the type."
    )]
    public static string Short(string text) => text.Length <= 60 ? text : $"{text[..57]}...";

    /// <summary>" Did you mean 'x'?", with its leading space, or nothing when no candidate is near.</summary>
    public static string DidYouMean(string typed, IEnumerable<string> candidates) =>
        Nearest(typed, candidates) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    /// <summary>The candidate that is fewest edits away, whatever its case; null when all are far.</summary>
    public static string? Nearest(string typed, IEnumerable<string> candidates)
    {
        var word = Short(typed).ToUpperInvariant();
        (string? Name, int Edits) best = (null, Math.Max(1, word.Length / 3) + 1);
        string? containing = null;
        foreach (var candidate in candidates)
        {
            var other = Short(candidate).ToUpperInvariant();
            if (Edits(word, other) is var edits && edits < best.Edits)
                best = (candidate, edits);
            if (
                Math.Min(word.Length, other.Length) >= 4
                && (other.Contains(word, StringComparison.Ordinal) || word.Contains(other, StringComparison.Ordinal))
            )
                containing ??= candidate;
        }
        return best.Name ?? containing;
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours.</summary>
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
