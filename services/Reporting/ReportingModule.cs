using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Hosting;
using SozMap.Reporting.Web;

namespace SozMap.Reporting;

/// <summary>Runs the report and the web app in one process. Only a server loads the web app.</summary>
public sealed class ReportingModule : IServiceModule
{
    public string Name => "reporting";

    public Port? Listens => Port.Web;

    public void Register(IBusRegistrationConfigurator bus) => AddSteps(bus);

    public void AddSteps(IServiceCollection services) => ReportSteps.Add(services);

    public void AddServer(WebApplicationBuilder builder) => WebApp.Add(builder);

    public void MapServer(WebApplication app) => WebApp.Map(app);
}
