using MassTransit;
using SozMap.Cases;

namespace SozMap.Hosting;

/// <summary>Publishes on the bus, and waits for the broker to confirm.</summary>
internal sealed class BusPublisher(IBus bus) : IWorkPublisher
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public async Task PublishAsync(object message, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        waiting.CancelAfter(Patience);
        try
        {
            await bus.Publish(message, waiting.Token).WaitAsync(waiting.Token);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && IsOutage(error))
        {
            throw new TimeoutException("The server cannot reach its message broker. Try again later.", error);
        }
    }

    private static bool IsOutage(Exception error) => error is OperationCanceledException || Outage.Explains(error);
}
