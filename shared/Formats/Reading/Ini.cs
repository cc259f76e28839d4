namespace SozMap.Formats.Reading;

/// <summary>Keys and values under section headings, as in BrainVision's and Nihon Kohden's text files.</summary>
internal sealed class Ini
{
    private readonly Dictionary<string, OrderedDictionary<string, string>> sections = new(
        StringComparer.OrdinalIgnoreCase
    );

    public Ini(string text)
    {
        OrderedDictionary<string, string>? section = null;
        foreach (var raw in text.AsSpan().EnumerateLines())
        {
            var line = raw.Trim();
            if (line is ['[', .. var name, ']'])
                section = sections[name.ToString()] = sections.GetValueOrDefault(name.ToString())
                    ?? new(StringComparer.OrdinalIgnoreCase);
            else if (line is not [';', ..] && line.IndexOf('=') is > 0 and var at)
                section?.TryAdd(line[..at].Trim().ToString(), line[(at + 1)..].Trim().ToString());
        }
    }

    public string? this[string section, string key] => sections.GetValueOrDefault(section)?.GetValueOrDefault(key);

    /// <summary>In the order of the file.</summary>
    public IEnumerable<KeyValuePair<string, string>> Entries(string section) =>
        sections.GetValueOrDefault(section) ?? [];
}
