using System.Text;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Messages;
using SozMap.Hosting;
using SozMap.Storage;

namespace SozMap.Reporting.Parts.Anatomy;

internal sealed class ContactsLocalizedConsumer(IArtefactStore store) : IStep<ContactsLocalized>
{
    public async Task HandleAsync(ContactsLocalized message, Delivery delivery)
    {
        var reference = message.Analysis;
        var cancellation = delivery.Cancellation;
        if (!await store.ExistsAsync(Keys.ResultIndex(reference), cancellation))
        {
            var request = await store.GetJsonAsync<LocalizationRequest>(AnatomyKeys.Request(reference), cancellation);
            var implantation = await store.GetJsonAsync<Implantation>(
                AnatomyKeys.Implantation(reference),
                cancellation
            );
            var page = new LocalizationPage(
                request,
                implantation,
                await store.GetJsonAsync<Picture[]>(AnatomyKeys.Pictures(reference), cancellation)
            );
            List<(string Name, byte[] Content)> files =
            [
                .. LocalizationFiles.Of(request, implantation),
                ("report.html", Encoding.UTF8.GetBytes(await page.RenderAsync())),
            ];
            foreach (var (name, content) in files)
                await store.PutBlobAsync(Keys.Results(reference) + name, content, cancellation);
            await store.PutJsonAsync<string[]>(
                Keys.ResultIndex(reference),
                [.. files.Select(file => file.Name).Concat(implantation.Files).Order(StringComparer.Ordinal)],
                cancellation
            );
        }
        await delivery.PublishAsync(new ReportWritten(reference));
    }
}
