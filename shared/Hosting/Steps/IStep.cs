using MassTransit;

namespace SozMap.Hosting;

/// <summary>
/// A consumer that needs nothing of its bus but to publish, so that <see cref="LocalBus"/> can run it as well as
/// MassTransit.
/// </summary>
public interface IStep<TMessage> : IConsumer<TMessage>
    where TMessage : class
{
    Task HandleAsync(TMessage message, Delivery delivery);

    Task IConsumer<TMessage>.Consume(ConsumeContext<TMessage> context) =>
        HandleAsync(
            context.Message,
            new(
                next => context.Publish(next, context.CancellationToken),
                context.ReceiveContext.Redelivered,
                context.CancellationToken
            )
        );
}

/// <summary>How a message reached a step, and how the step publishes the next.</summary>
public sealed record Delivery(Func<object, Task> PublishAsync, bool Redelivered, CancellationToken Cancellation);
