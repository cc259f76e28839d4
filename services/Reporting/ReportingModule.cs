using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Messages;
using SozMap.Hosting;
using SozMap.Reporting.Consumers;
using SozMap.Reporting.Results;

namespace SozMap.Reporting;

public sealed partial class ReportingModule : IServiceModule
{
    public string Name => "reporting";

    public void Register(IBusRegistrationConfigurator bus) => AddSteps(bus);

    public void AddSteps(IServiceCollection services)
    {
        services.AddSingleton<ResultWriter>();
        services.AddStep<AnalysisRankedConsumer, AnalysisRanked>();
        services.AddStep<Parts.Anatomy.ContactsLocalizedConsumer, ContactsLocalized>();
    }

    public void AddServer(WebApplicationBuilder builder) => AddWebServer(builder);

    public void MapServer(WebApplication app) => MapWebServer(app);

    static partial void AddWebServer(WebApplicationBuilder builder);

    static partial void MapWebServer(WebApplication app);
}
