using MassTransit;
using SozMap.Hosting;

namespace SozMap.Reporting;

public sealed class ReportingModule : IServiceModule
{
    public string Name => "reporting";

    public void Register(IBusRegistrationConfigurator bus)
    {
    }
}
