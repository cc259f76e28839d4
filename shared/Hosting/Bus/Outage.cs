using System.Net.Sockets;
using MassTransit;
using SozMap.Storage;

namespace SozMap.Hosting;

public static class Outage
{
    /// <summary>
    /// Whether an error comes from a store or broker that is down, and so says nothing about the work.
    /// </summary>
    public static bool Explains(Exception error) =>
        error is StoreUnavailableException or ConnectionException or TransportException
        || error.GetType().Namespace?.StartsWith("RabbitMQ.", StringComparison.Ordinal) == true
        || (
            error is MassTransitException or AggregateException or OperationCanceledException
            && error.InnerException is { } cause
            && (cause is SocketException || Explains(cause))
        );
}
