using MassTransit;
using SozMap.Hosting;
using SozMap.Ingestion.Consumers;

namespace SozMap.Ingestion;

public sealed class IngestionModule : IServiceModule
{
    public string Name => "ingestion";

    public void Register(IBusRegistrationConfigurator bus) => bus.AddConsumer<AnalysisSubmittedConsumer>();
}
