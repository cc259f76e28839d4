using MassTransit;
using SozMap.Contracts.Messages;
using SozMap.Reporting.Results;

namespace SozMap.Reporting.Consumers;

internal sealed class AnalysisRankedConsumer(ResultWriter results) : IConsumer<AnalysisRanked>
{
    public async Task Consume(ConsumeContext<AnalysisRanked> context)
    {
        await results.WriteAsync(context.Message.Analysis, context.CancellationToken);
        await context.Publish(new ReportWritten(context.Message.Analysis), context.CancellationToken);
    }
}
