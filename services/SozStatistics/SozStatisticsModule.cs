using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Hosting;
using SozMap.SozStatistics.Consumers;

namespace SozMap.SozStatistics;

public sealed class SozStatisticsModule : IServiceModule
{
    public string Name => "soz-statistics";

    public void Register(IBusRegistrationConfigurator bus)
    {
        bus.AddSingleton<Completion>();
        bus.AddSingleton<RunningRankings>();
        bus.AddConsumer<RankAnalysisConsumer>();
        bus.AddConsumer<RankingRequestConsumer>();
    }
}
