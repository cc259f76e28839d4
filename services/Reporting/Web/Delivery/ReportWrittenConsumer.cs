using MassTransit;
using SozMap.Contracts.Messages;

namespace SozMap.Reporting.Web.Delivery;

internal sealed class ReportWrittenConsumer(Subscriptions subscriptions, Outbox outbox) : IConsumer<ReportWritten>
{
    public async Task Consume(ConsumeContext<ReportWritten> context)
    {
        foreach (
            var subscription in await subscriptions.ListAsync(context.Message.Analysis.Site, context.CancellationToken)
        )
            await outbox.AddAsync(context.Message.Analysis, subscription, context.CancellationToken);
    }
}
