namespace SozMap.Formats.Reading;

internal static class Sorted
{
    /// <summary>The index of the last item whose key is at most the value, or 0 if there is none.</summary>
    public static int LastAtMost<T>(List<T> items, double value, Func<T, double> key)
    {
        var low = 0;
        var high = items.Count - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            if (key(items[middle]) <= value)
                low = middle;
            else
                high = middle - 1;
        }
        return low;
    }
}
