using MassTransit;
using SozMap.Contracts.Messages;
using SozMap.Reporting.Web.Anatomy;

namespace SozMap.Reporting.Web.Delivery;

internal sealed class ReportWrittenConsumer(Subscriptions subscriptions, Outbox outbox, PatientContacts contacts)
    : IConsumer<ReportWritten>
{
    public async Task Consume(ConsumeContext<ReportWritten> context)
    {
        foreach (
            var subscription in await subscriptions.ListAsync(context.Message.Analysis.Site, context.CancellationToken)
        )
            await outbox.AddAsync(context.Message.Analysis, subscription, context.CancellationToken);
        await contacts.PassToCaseAsync(context.Message.Analysis, context.CancellationToken);
    }
}
