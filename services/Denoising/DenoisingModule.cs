using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts.Messages;
using SozMap.Denoising.Consumers;
using SozMap.Hosting;

namespace SozMap.Denoising;

public sealed class DenoisingModule : IServiceModule
{
    public string Name => "denoising";

    public void Register(IBusRegistrationConfigurator bus) => AddSteps(bus);

    public void AddSteps(IServiceCollection services) => services.AddStep<SegmentCutConsumer, SegmentCut>();
}
