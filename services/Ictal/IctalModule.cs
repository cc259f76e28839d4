using MassTransit;
using SozMap.Hosting;

namespace SozMap.Ictal;

public sealed class IctalModule : IServiceModule
{
    public string Name => "ictal";

    public void Register(IBusRegistrationConfigurator bus)
    {
    }
}
