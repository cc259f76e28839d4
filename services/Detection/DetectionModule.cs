using MassTransit;
using SozMap.Detection.Consumers;
using SozMap.Hosting;

namespace SozMap.Detection;

public sealed class DetectionModule : IServiceModule
{
    public string Name => "detection";

    public void Register(IBusRegistrationConfigurator bus) => bus.AddConsumer<SegmentCleanedConsumer>();
}
