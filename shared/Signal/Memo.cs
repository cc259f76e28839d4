using System.Collections.Concurrent;

namespace SozMap.Signal;

/// <summary>
/// Tables that are costly to make and asked for again and again. It forgets them all when it holds too many.
/// </summary>
public sealed class Memo<TKey, TValue>(int capacity, Func<TKey, TValue> make)
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, TValue> known = new();

    public TValue this[TKey key]
    {
        get
        {
            if (known.TryGetValue(key, out var value))
                return value;
            if (known.Count >= capacity)
                known.Clear();
            return known.GetOrAdd(key, make);
        }
    }
}
