using System.Text;
using MassTransit;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Messages;
using SozMap.Storage;

namespace SozMap.Reporting.Parts.Anatomy;

internal sealed class ContactsLocalizedConsumer(IArtefactStore store) : IConsumer<ContactsLocalized>
{
    public async Task Consume(ConsumeContext<ContactsLocalized> context)
    {
        var (reference, cancellation) = (context.Message.Analysis, context.CancellationToken);
        if (!await store.ExistsAsync(Keys.ResultIndex(reference), cancellation))
        {
            var request = await store.GetJsonAsync<LocalizationRequest>(AnatomyKeys.Request(reference), cancellation);
            var implantation = await store.GetJsonAsync<Implantation>(AnatomyKeys.Implantation(reference), cancellation);
            var page = new LocalizationPage(request, implantation, await store.GetJsonAsync<Picture[]>(AnatomyKeys.Pictures(reference), cancellation));
            List<(string Name, byte[] Content)> files = [.. LocalizationFiles.Of(request, implantation), ("report.html", Encoding.UTF8.GetBytes(await page.RenderAsync()))];
            foreach (var (name, content) in files)
                await store.PutBlobAsync(Keys.Results(reference) + name, content, cancellation);
            await store.PutJsonAsync<string[]>(Keys.ResultIndex(reference), [.. files.Select(file => file.Name).Concat(implantation.Files).Order(StringComparer.Ordinal)], cancellation);
        }
        await context.Publish(new ReportWritten(reference), cancellation);
    }
}
