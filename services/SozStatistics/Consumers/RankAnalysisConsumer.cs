using MassTransit;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;

namespace SozMap.SozStatistics.Consumers;

/// <summary>The list of segments may come before or after their results, so either message can be the last.</summary>
internal sealed class RankAnalysisConsumer(Completion completion) : IConsumer<SegmentAnalysed>, IConsumer<SegmentsListed>
{
    public Task Consume(ConsumeContext<SegmentAnalysed> context) =>
        AdvanceAsync(context, context.Message.Analysis, context.Message.Segment, context.ReceiveContext.Redelivered);

    public Task Consume(ConsumeContext<SegmentsListed> context) => AdvanceAsync(context, context.Message.Analysis, null, insist: true);

    private Task AdvanceAsync(ConsumeContext context, AnalysisRef analysis, Segment? finished, bool insist) => completion.AdvanceAsync(
        analysis, finished, insist, () => context.Publish(new AnalysisRanked(analysis), context.CancellationToken), context.CancellationToken);
}
