using MassTransit;
using SozMap.Hosting;

namespace SozMap.SozStatistics;

public sealed class SozStatisticsModule : IServiceModule
{
    public string Name => "soz-statistics";

    public void Register(IBusRegistrationConfigurator bus)
    {
    }
}
