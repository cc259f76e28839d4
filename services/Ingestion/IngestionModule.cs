using MassTransit;
using Microsoft.AspNetCore.Builder;
using SozMap.Hosting;
using SozMap.Ingestion.Api;
using SozMap.Ingestion.Consumers;

namespace SozMap.Ingestion;

public sealed class IngestionModule : IServiceModule
{
    public string Name => "ingestion";

    public void Register(IBusRegistrationConfigurator bus) => bus.AddConsumer<AnalysisSubmittedConsumer>();

    public void AddServer(WebApplicationBuilder builder) => builder.Services.AddSiteApi();
}
