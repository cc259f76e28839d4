using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts.Messages;
using SozMap.Hosting;
using SozMap.SozStatistics.Consumers;

namespace SozMap.SozStatistics;

public sealed class SozStatisticsModule : IServiceModule
{
    public string Name => "soz-statistics";

    /// <summary>Whether it gives rankings on request.</summary>
    public bool AnswersRequests { get; init; } = true;

    public void Register(IBusRegistrationConfigurator bus)
    {
        AddSteps(bus);
        if (!AnswersRequests)
            return;
        bus.AddSingleton<RunningRankings>();
        bus.AddConsumer<RankingRequestConsumer>();
    }

    public void AddSteps(IServiceCollection services)
    {
        services.AddSingleton<Completion>();
        services.AddStep<RankAnalysisConsumer, SegmentAnalysed>();
        services.AddStep<RankAnalysisConsumer, SegmentsListed>();
    }
}
