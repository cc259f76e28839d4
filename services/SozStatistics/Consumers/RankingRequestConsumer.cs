using MassTransit;
using SozMap.Contracts.Findings;

namespace SozMap.SozStatistics.Consumers;

internal sealed class RankingRequestConsumer(RunningRankings rankings)
    : IConsumer<GetCurrentRanking>,
        IConsumer<RankConfirmedEvents>
{
    public async Task Consume(ConsumeContext<GetCurrentRanking> context) =>
        await context.RespondAsync(await rankings.CurrentAsync(context.Message.Analysis, context.CancellationToken));

    public async Task Consume(ConsumeContext<RankConfirmedEvents> context) =>
        await context.RespondAsync(await rankings.ConfirmedAsync(context.Message, context.CancellationToken));
}
