using System.Globalization;

namespace SozMap.Reporting.Page;

/// <summary>Numbers and lists as a report's sentences and tables spell them.</summary>
public static class Words
{
    /// <summary>Stands for a value that is missing.</summary>
    public const string Missing = "–";
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    /// <summary>To the precision that a reader can use: 1,234, 12.3, 0.12, 0.0012.</summary>
    public static string Number(double? value) =>
        value is { } number && double.IsFinite(number)
            ? number.ToString(
                Math.Abs(number) switch
                {
                    >= 99.95 or 0 => "#,0",
                    >= 1 => "0.0",
                    >= 0.01 => "0.00",
                    _ => "0.####",
                },
                Plain
            )
            : Missing;

    public static string Whole(long count) => count.ToString("#,0", Plain);

    /// <summary>A setting, as it was typed.</summary>
    public static string Exact(double value) => value.ToString("0.######", Plain);

    public static string Percent(double? fraction) =>
        fraction is { } share && double.IsFinite(share)
            ? (100 * share).ToString(share is > 0 and < 0.095 ? "0.#" : "0", Plain) + "%"
            : Missing;

    /// <summary>"1 channel", "1,200 channels".</summary>
    public static string Count(long count, string noun) =>
        string.Create(Plain, $"{count:#,0} {noun}{(count == 1 ? "" : "s")}");

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 120 => string.Create(Plain, $"{seconds:0.#} s"),
            < 7200 => string.Create(Plain, $"{seconds / 60:0.#} min"),
            _ => string.Create(Plain, $"{seconds / 3600:0.#} h"),
        };

    /// <summary>"02:15:07", from the seconds since a midnight; "02:15" without seconds.</summary>
    public static string TimeOfDay(double seconds, bool withSeconds = true) =>
        new TimeOnly((long)Math.Floor(seconds % 86_400) * TimeSpan.TicksPerSecond).ToString(
            withSeconds ? "HH:mm:ss" : "HH:mm",
            Plain
        );

    public static string Band(Contracts.Band band) => $"{Exact(band.LowHz)}–{Exact(band.HighHz)} Hz";

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A name that must fit a figure's margin.</summary>
    public static string Shorten(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)] + "…";

    /// <summary>"A", "A and B", "A, B and C"; past <paramref name="most"/>, "A, B and 3 more".</summary>
    public static string List(IEnumerable<string> items, int most = int.MaxValue)
    {
        var all = items.ToList();
        if (all.Count > most)
            return $"{string.Join(", ", all.Take(most))} and {all.Count - most} more";
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all.SkipLast(1))} and {all[^1]}";
    }
}
