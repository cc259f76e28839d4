using SozMap.Contracts.Anatomy;
using SozMap.Hosting;

namespace SozMap.Localization.Consumers;

internal sealed class LocalizationSubmittedConsumer(LocalizationWork work) : IStep<LocalizationSubmitted>
{
    public async Task HandleAsync(LocalizationSubmitted message, Delivery delivery)
    {
        // While a surface tool runs, the message goes round again before the broker takes it back.
        if (await work.TryFinishAsync(message.Analysis, delivery.Cancellation))
            await delivery.PublishAsync(new ContactsLocalized(message.Analysis));
        else
            await delivery.PublishAsync(message);
    }
}
