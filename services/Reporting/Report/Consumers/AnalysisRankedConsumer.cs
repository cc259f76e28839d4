using SozMap.Contracts.Messages;
using SozMap.Hosting;
using SozMap.Reporting.Results;

namespace SozMap.Reporting.Consumers;

internal sealed class AnalysisRankedConsumer(ResultWriter results) : IStep<AnalysisRanked>
{
    public async Task HandleAsync(AnalysisRanked message, Delivery delivery)
    {
        await results.WriteAsync(message.Analysis, delivery.Cancellation);
        await delivery.PublishAsync(new ReportWritten(message.Analysis));
    }
}
