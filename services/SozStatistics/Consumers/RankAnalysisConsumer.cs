using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Hosting;

namespace SozMap.SozStatistics.Consumers;

/// <summary>The list of segments may come before or after their results, so either message can be the last.</summary>
internal sealed class RankAnalysisConsumer(Completion completion) : IStep<SegmentAnalysed>, IStep<SegmentsListed>
{
    public Task HandleAsync(SegmentAnalysed message, Delivery delivery) =>
        AdvanceAsync(delivery, message.Analysis, message.Segment, delivery.Redelivered);

    public Task HandleAsync(SegmentsListed message, Delivery delivery) =>
        AdvanceAsync(delivery, message.Analysis, null, insist: true);

    private Task AdvanceAsync(Delivery delivery, AnalysisRef analysis, Segment? finished, bool insist) =>
        completion.AdvanceAsync(analysis, finished, insist, delivery.PublishAsync, delivery.Cancellation);
}
