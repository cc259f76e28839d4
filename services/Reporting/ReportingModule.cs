using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Hosting;
using SozMap.Reporting.Consumers;
using SozMap.Reporting.Results;

namespace SozMap.Reporting;

public sealed partial class ReportingModule : IServiceModule
{
    public string Name => "reporting";

    public void Register(IBusRegistrationConfigurator bus)
    {
        bus.AddScoped<ResultWriter>();
        bus.AddConsumer<AnalysisRankedConsumer>();
        bus.AddConsumer<Parts.Anatomy.ContactsLocalizedConsumer>();
        RegisterWeb(bus);
    }

    public void AddServer(WebApplicationBuilder builder) => AddWebServer(builder);

    public void MapServer(WebApplication app) => MapWebServer(app);

    static partial void RegisterWeb(IBusRegistrationConfigurator bus);

    static partial void AddWebServer(WebApplicationBuilder builder);

    static partial void MapWebServer(WebApplication app);
}
