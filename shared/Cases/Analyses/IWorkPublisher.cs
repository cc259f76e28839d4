namespace SozMap.Cases;

/// <summary>Hands a message to whichever service does its work.</summary>
public interface IWorkPublisher
{
    /// <summary>Returns once the message is safely queued.</summary>
    /// <exception cref="TimeoutException">The broker is down. The same call may succeed later.</exception>
    Task PublishAsync(object message, CancellationToken cancellation);
}
