namespace SozMap.Formats;

/// <summary>Tells 10-20 scalp inputs from depth contacts, which share names such as A1, C3 and TP8.</summary>
internal sealed class ScalpNames
{
    private static readonly string[] Midline = ["FZ", "CZ", "PZ", "FPZ", "OZ", "IZ", "NZ"];
    private static readonly string[] DenseMidline = ["AFZ", "FCZ", "CPZ", "POZ"];
    private readonly HashSet<string> rows = [];

    /// <param name="contacts">Every contact that the recording names, in upper case.</param>
    public ScalpNames(IReadOnlyCollection<string> contacts)
    {
        if (!contacts.Any(IsMidline))
            return;
        var denseCap = DenseMidline.Count(contacts.Contains) >= 2;
        foreach (
            var row in contacts
                .Select(ContactName.SplitNumber)
                .OfType<(string Row, int Number)>()
                .GroupBy(contact => contact.Row)
        )
        {
            var numbers = row.Select(contact => contact.Number).ToHashSet();
            var isRun = HasRun(numbers, 1, 3) || numbers.Any(number => HasRun(numbers, number, 5));
            if (numbers.Min() >= 1 && numbers.Max() <= HighestNumber(row.Key) && (denseCap || !isRun))
                rows.Add(row.Key);
        }
    }

    public static bool IsMidline(string name) =>
        name.ToUpperInvariant() is var key && (Midline.Contains(key) || DenseMidline.Contains(key));

    public bool Contains(string contact) =>
        IsMidline(contact)
        || (ContactName.SplitNumber(contact.ToUpperInvariant()) is var (row, _) && rows.Contains(row));

    private static bool HasRun(HashSet<int> numbers, int from, int length) =>
        Enumerable.Range(from, length).All(numbers.Contains);

    private static int HighestNumber(string row) =>
        row switch
        {
            "FP" or "O" or "A" or "M" or "I" or "PG" or "SP" => 2,
            "F" or "C" or "P" or "T" or "AF" or "FC" or "FT" or "CP" or "TP" or "PO" => 10,
            _ => 0,
        };
}
