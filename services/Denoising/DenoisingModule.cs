using MassTransit;
using SozMap.Denoising.Consumers;
using SozMap.Hosting;

namespace SozMap.Denoising;

public sealed class DenoisingModule : IServiceModule
{
    public string Name => "denoising";

    public void Register(IBusRegistrationConfigurator bus) => bus.AddConsumer<SegmentCutConsumer>();
}
