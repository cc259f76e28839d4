using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace SozMap.Hosting;

/// <summary>Adds steps to whichever bus is being set up.</summary>
public static class StepRegistration
{
    /// <param name="services">MassTransit's configurator, or the services of a <see cref="LocalBus"/>.</param>
    /// <param name="mostAtOnce">Of its messages, where that is fewer than the bus would give it.</param>
    public static void AddStep<TStep, TMessage>(this IServiceCollection services, int? mostAtOnce = null)
        where TStep : class, IStep<TMessage>
        where TMessage : class
    {
        if (services is IBusRegistrationConfigurator bus)
        {
            AddConsumer<TStep>(bus, mostAtOnce);
            return;
        }
        services.TryAddSingleton<TStep>();
        services.AddSingleton(
            new LocalRoute(typeof(TMessage), mostAtOnce, (provider, message, delivery) =>
                provider.GetRequiredService<TStep>().HandleAsync((TMessage)message, delivery)
            )
        );
    }

    private static void AddConsumer<TStep>(IBusRegistrationConfigurator bus, int? mostAtOnce)
        where TStep : class, IConsumer =>
        bus.AddConsumer<TStep>((_, consumer) => consumer.ConcurrentMessageLimit = mostAtOnce);
}

internal sealed record LocalRoute(
    Type Message,
    int? MostAtOnce,
    Func<IServiceProvider, object, Delivery, Task> HandleAsync
);
