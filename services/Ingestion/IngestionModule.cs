using MassTransit;
using SozMap.Hosting;

namespace SozMap.Ingestion;

public sealed class IngestionModule : IServiceModule
{
    public string Name => "ingestion";

    public void Register(IBusRegistrationConfigurator bus)
    {
    }
}
