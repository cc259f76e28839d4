using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Storage;

namespace SozMap.Cases;

public enum OrderKind
{
    Retry,

    /// <summary>Ends a feed whose site will not come back, so that it gets its report.</summary>
    EndFeed,
}

public sealed record Order(OrderKind Kind, AnalysisRef Analysis);

/// <summary>
/// What an operator asks of a server. Orders go through the store, as the bus of `sozmap serve` cannot be reached from
/// outside.
/// </summary>
public sealed class Orders(IArtefactStore store)
{
    private const string Prefix = "_orders/";

    public Task AddAsync(Order order, CancellationToken cancellation) =>
        store.PutJsonAsync(Prefix + Json.Digest(order), order, cancellation);

    /// <summary>An order stays until it has been carried out, so it may be carried out twice.</summary>
    public async Task CarryOutAsync(Func<Order, Task> carryOut, CancellationToken cancellation)
    {
        await foreach (var key in store.KeysAsync(Prefix, cancellation))
        {
            if (await store.FindJsonAsync<Order>(key, cancellation) is { } order)
                await carryOut(order);
            await store.DeleteAsync(key, cancellation);
        }
    }
}
