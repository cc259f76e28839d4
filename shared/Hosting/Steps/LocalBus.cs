using Microsoft.Extensions.DependencyInjection;

namespace SozMap.Hosting;

/// <summary>
/// Hands messages to the steps of one command, each kind in order and a few at a time. It stands in for MassTransit's
/// in-memory transport, whose start would take longer than a short analysis. Nothing is retried: the user is there to
/// run it again.
/// </summary>
public sealed class LocalBus
{
    private readonly IServiceProvider provider;
    private readonly Action<object> watch;
    private readonly Dictionary<Type, Queue> queues = [];
    private readonly TaskCompletionSource drained = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Delivery delivery;
    private int inHand = 1;

    private LocalBus(IServiceProvider provider, int atOnce, Action<object> watch, CancellationToken cancellation)
    {
        this.provider = provider;
        this.watch = watch;
        delivery = new(Publish, false, cancellation);
        foreach (var route in provider.GetServices<LocalRoute>())
            queues.Add(route.Message, new(route, new(Math.Min(atOnce, route.MostAtOnce ?? atOnce))));
    }

    /// <summary>
    /// Publishes a message, and waits for all that follow from it. The first failure ends the wait and cancels the
    /// rest.
    /// </summary>
    /// <param name="provider">Holds the steps and what they need.</param>
    /// <param name="first">The message.</param>
    /// <param name="atOnce">How many messages of one kind are in hand.</param>
    /// <param name="watch">Is shown every message, also those that no step takes.</param>
    /// <param name="cancellation">
    /// Ends the wait without waiting for the steps: their work is redone on resuming.
    /// </param>
    public static async Task RunAsync(
        IServiceProvider provider,
        object first,
        int atOnce,
        Action<object> watch,
        CancellationToken cancellation
    )
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var bus = new LocalBus(provider, atOnce, watch, ending.Token);
        try
        {
            await bus.Publish(first);
            bus.Release();
            await bus.drained.Task.WaitAsync(cancellation);
        }
        finally
        {
            await ending.CancelAsync();
        }
    }

    private Task Publish(object message)
    {
        watch(message);
        if (queues.TryGetValue(message.GetType(), out var queue))
        {
            Interlocked.Increment(ref inHand);
            _ = DeliverAsync(queue, message);
        }
        return Task.CompletedTask;
    }

    private async Task DeliverAsync(Queue queue, object message)
    {
        try
        {
            await queue.Turns.WaitAsync(delivery.Cancellation).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            await queue.Route.HandleAsync(provider, message, delivery);
            queue.Turns.Release();
            Release();
        }
        catch (Exception error)
        {
            drained.TrySetException(error);
        }
    }

    private void Release()
    {
        if (Interlocked.Decrement(ref inHand) == 0)
            drained.TrySetResult();
    }

    private sealed record Queue(LocalRoute Route, SemaphoreSlim Turns);
}
