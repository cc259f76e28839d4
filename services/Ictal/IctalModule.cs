using MassTransit;
using SozMap.Hosting;
using SozMap.Ictal.Consumers;

namespace SozMap.Ictal;

public sealed class IctalModule : IServiceModule
{
    public string Name => "ictal";

    /// <summary>Each message holds minutes of all channels, and one alone keeps every worker busy.</summary>
    public void Register(IBusRegistrationConfigurator bus) => bus.AddConsumer<EpisodeCleanedConsumer>((_, consumer) => consumer.ConcurrentMessageLimit = 2);
}
