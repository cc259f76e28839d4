using System.Globalization;
using SozMap.Contracts;

namespace SozMap.Methods;

/// <summary>Quantities as a method's description spells them.</summary>
internal static class Prose
{
    public static string Bands(params IEnumerable<Band> bands) =>
        string.Join(" and ", bands.Select(band => FormattableString.Invariant($"{band.LowHz}–{band.HighHz} Hz")));

    public static string Percent(double share) => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%";
}
