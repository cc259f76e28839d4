using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts.Messages;
using SozMap.Hosting;
using SozMap.Ictal.Consumers;

namespace SozMap.Ictal;

public sealed class IctalModule : IServiceModule
{
    public string Name => "ictal";

    public void Register(IBusRegistrationConfigurator bus) => AddSteps(bus);

    /// <summary>Each message holds minutes of all channels, and one alone keeps every worker busy.</summary>
    public void AddSteps(IServiceCollection services) =>
        services.AddStep<EpisodeCleanedConsumer, EpisodeCleaned>(mostAtOnce: 2);
}
