using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Hosting;
using SozMap.SozStatistics.Consumers;

namespace SozMap.SozStatistics;

public sealed class SozStatisticsModule : IServiceModule
{
    public string Name => "soz-statistics";

    /// <summary>Whether it gives rankings on request. A one-off analysis asks for none, and starts sooner without that queue.</summary>
    public bool AnswersRequests { get; init; } = true;

    public void Register(IBusRegistrationConfigurator bus)
    {
        bus.AddSingleton<Completion>();
        bus.AddConsumer<RankAnalysisConsumer>();
        if (!AnswersRequests)
            return;
        bus.AddSingleton<RunningRankings>();
        bus.AddConsumer<RankingRequestConsumer>();
    }
}
