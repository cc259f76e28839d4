using MassTransit;
using SozMap.Hosting;

namespace SozMap.Detection;

public sealed class DetectionModule : IServiceModule
{
    public string Name => "detection";

    public void Register(IBusRegistrationConfigurator bus)
    {
    }
}
