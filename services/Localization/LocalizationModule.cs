using MassTransit;
using SozMap.Hosting;

namespace SozMap.Localization;

public sealed class LocalizationModule : IServiceModule
{
    public string Name => "localization";

    public void Register(IBusRegistrationConfigurator bus)
    {
    }
}
