using MassTransit;
using SozMap.Contracts.Anatomy;

namespace SozMap.Localization.Consumers;

internal sealed class LocalizationSubmittedConsumer(LocalizationWork work) : IConsumer<LocalizationSubmitted>
{
    public async Task Consume(ConsumeContext<LocalizationSubmitted> context)
    {
        // While a surface tool runs, the message goes round again before the broker takes it back.
        if (await work.TryFinishAsync(context.Message.Analysis, context.CancellationToken))
            await context.Publish(new ContactsLocalized(context.Message.Analysis), context.CancellationToken);
        else
            await context.Publish(context.Message, context.CancellationToken);
    }
}
