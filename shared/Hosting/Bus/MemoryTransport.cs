using MassTransit;
using MassTransit.Transports.Fabric;

namespace SozMap.Hosting;

/// <summary>
/// The bus of `sozmap serve`. It keeps nothing: Ingestion restarts unfinished analyses from the store.
/// </summary>
internal static class MemoryTransport
{
    public static void Use(IBusRegistrationConfigurator bus, IReadOnlyList<IServiceModule> modules) =>
        bus.UsingInMemory(
            (context, transport) =>
            {
                Queues.BindWork(new Publisher(transport));
                BusSetup.AddQueues(context, transport, modules, (endpoint, lane) =>
                {
                    // Nobody could read an error queue here. The store has the failure.
                    endpoint.DiscardFaultedMessages();
                    return new Subscriber(endpoint, lane);
                });
            }
        );

    private sealed class Publisher(IInMemoryBusFactoryConfigurator transport) : IRouteBinder
    {
        public void Bind<T>(string? service)
            where T : class
        {
            transport.Send<T>(send => send.UseRoutingKeyFormatter(context => Queues.KeyOf(context.Message)));
            transport.Publish<T>(publish => publish.ExchangeType = ExchangeType.Direct);
        }
    }

    private sealed class Subscriber(IInMemoryReceiveEndpointConfigurator endpoint, Lane lane) : IRouteBinder
    {
        public void Bind<T>(string? service)
            where T : class
        {
            if (lane == Lane.Requests)
                endpoint.Bind<T>();
            else
                endpoint.Bind<T>(ExchangeType.Direct, Queues.Key(lane));
        }
    }
}
