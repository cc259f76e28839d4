using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts.Messages;
using SozMap.Detection.Consumers;
using SozMap.Hosting;

namespace SozMap.Detection;

public sealed class DetectionModule : IServiceModule
{
    public string Name => "detection";

    public void Register(IBusRegistrationConfigurator bus) => AddSteps(bus);

    public void AddSteps(IServiceCollection services) => services.AddStep<SegmentCleanedConsumer, SegmentCleaned>();
}
