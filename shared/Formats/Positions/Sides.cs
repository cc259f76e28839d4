using SozMap.Contracts.Anatomy;

namespace SozMap.Formats.Positions;

/// <summary>Compares the hemispheres that a table marks with where its contacts lie.</summary>
internal sealed class Sides
{
    /// <summary>A contact on the midline, or in a head that lies a little askew, shows no side.</summary>
    private const double MidlineWidthMm = 10;

    /// <param name="contacts">With RAS axes.</param>
    /// <param name="head">Gives the midline. Without one it is at 0, unless both sides' contacts show that it is
    /// not.</param>
    public Sides(IReadOnlyList<WrittenContact> contacts, IHead? head)
    {
        var marked = contacts.Where(contact => contact.Side != Hemisphere.Unstated).ToList();
        if (marked.Count == 0)
            return;
        var left = MedianX(marked.Where(contact => contact.Side == Hemisphere.Left));
        var right = MedianX(marked.Where(contact => contact.Side == Hemisphere.Right));
        var midlineMm = head?.MidlineMm ?? (left * right > 0 ? (left + right) / 2 : 0);
        double OnOwnSideMm(WrittenContact contact) => (contact.Contact.Position.X - midlineMm) * (int)contact.Side;
        Astray =
        [
            .. marked.Where(contact => OnOwnSideMm(contact) < -MidlineWidthMm).Select(contact => contact.Contact.Name),
        ];
        var agreeing = marked.Count(contact => OnOwnSideMm(contact) > MidlineWidthMm);
        AreMirrored = Astray.Count > agreeing || left > right + MidlineWidthMm;
        AreConfirmed = !AreMirrored && 2 * agreeing > marked.Count;
    }

    /// <summary>The contacts that lie well inside the other hemisphere.</summary>
    public List<string> Astray { get; } = [];

    public bool AreMirrored { get; }

    public bool AreConfirmed { get; }

    /// <summary>
    /// Whether there are twin electrodes such as LH and RH, and each of the left ones lies to the right of its twin.
    /// </summary>
    public static bool NamesAreMirrored(IEnumerable<WrittenContact> contacts)
    {
        var electrodes = contacts.ToLookup(contact => ContactName.Split(contact.Contact.Name)?.Electrode ?? "");
        var offsetsMm = electrodes
            .Where(left => left.Key is ['L', _, ..] && electrodes.Contains($"R{left.Key[1..]}"))
            .Select(left => MedianX(left) - MedianX(electrodes[$"R{left.Key[1..]}"]))
            .ToList();
        return offsetsMm.Count > 0 && offsetsMm.TrueForAll(offsetMm => offsetMm > 2 * MidlineWidthMm);
    }

    /// <summary>NaN without contacts, which no comparison is true of.</summary>
    private static double MedianX(IEnumerable<WrittenContact> contacts) =>
        contacts.Select(contact => contact.Contact.Position.X).Order().ToList() is [_, ..] sorted
            ? sorted[sorted.Count / 2]
            : double.NaN;
}
