using System.Security.Cryptography;
using System.Text;
using SozMap.Contracts.Analyses;
using SozMap.Reporting.Web.Delivery;
using SozMap.Storage;

namespace SozMap.Web.Tests.Api;

[Collection(nameof(Clinic))]
public sealed class DeliveryTests(Clinic clinic)
{
    private static readonly object Quick = new { detection = new { detectors = new[] { "hilbert" } } };

    [Fact]
    public async Task Notices_are_signed_retried_until_delivered_and_hold_only_a_link()
    {
        var added = await Sozmap.RunAsync(
            "notices",
            "add-webhook",
            "east",
            $"{clinic.Provider.Address}/hook",
            "--data",
            clinic.PathOf("server")
        );
        var mailed = await new Subscriptions(clinic.Store).AddEmailAsync("east", "ward@receiver.test", default);
        var analysis = await clinic.AnalyseAsync("east", "P-told", Quick);
        await Clinic.EventuallyAsync(
            () => clinic.Store.NamesAsync("east/notices/", default),
            settled => settled.Count == 2
        );

        var id = analysis.Split('/')[^1];
        var link = $"{clinic.Address}{Clinic.PageOf(analysis)}/report";
        Assert.Equal(2, clinic.Provider.Calls.Count);
        Assert.Single(clinic.Provider.Calls.DistinctBy(call => call.Id));
        var key = Convert.FromBase64String(added.Output.Trim()["whsec_".Length..]);
        foreach (var call in clinic.Provider.Calls)
        {
            Assert.Equal(
                $$"""{"type":"report.finished","site":"east","analysis":"{{id}}","link":"{{link}}"}""",
                call.Body
            );
            Assert.Equal(
                "v1,"
                    + Convert.ToBase64String(
                        HMACSHA256.HashData(key, Encoding.UTF8.GetBytes($"{call.Id}.{call.Timestamp}.{call.Body}"))
                    ),
                call.Signature
            );
        }
        using var mail = await MimeKit.MimeMessage.LoadAsync(
            new MemoryStream(Encoding.UTF8.GetBytes(Assert.Single(clinic.Mail.Messages)))
        );
        Assert.Equal(
            $"A report for site east is ready. Sign in to read it:\n\n{link}",
            mail.TextBody.ReplaceLineEndings("\n").Trim()
        );

        // The bus may bring the news twice.
        await new Outbox(clinic.Store).AddAsync(new AnalysisRef("east", "P-told", id), mailed, default);
        Assert.Empty(await new Subscriptions(clinic.Store).WaitingAsync(mailed, default));
    }

    [Fact]
    public async Task Of_two_who_sign_at_once_one_is_told_and_the_signed_report_never_changes()
    {
        var analysis = await clinic.AnalyseAsync("north", "P-signed", Quick);
        using var other = await clinic.CallerAsync("north:clinician");
        await Caller.RefusalAsync(400, other.SendAsync("POST", $"{analysis}/sign-off", new { conclusion = " " }));
        var answers = await Task.WhenAll(
            new[] { clinic.Clinician, other }.Select(signer =>
                signer.SendAsync("POST", $"{analysis}/sign-off", new { conclusion = $"Words of {signer.Login}." })
            )
        );
        var winner = await Caller.ReadAsync(answers.Single(answer => answer.IsSuccessStatusCode));
        Assert.StartsWith(
            $"{winner["name"]} signed off this report",
            await Caller.RefusalAsync(409, Task.FromResult(answers.Single(answer => !answer.IsSuccessStatusCode)))
        );

        await other.PostAsync($"{analysis}/reviews", new { detector = "hilbert", types = new[] { "ripple" } });
        var pdf = await other.Http.GetByteArrayAsync($"{analysis}/signed.pdf");
        Assert.Equal((string)winner["pdf_sha256"], Convert.ToHexStringLower(SHA256.HashData(pdf)));
        Assert.Contains($"Words of {winner["name"]}.", Pdfs.Text(pdf));
    }

    [Fact]
    public async Task The_PDF_has_the_reports_headings_and_pictures_and_always_the_same_bytes()
    {
        var html = await clinic.Clinician.Http.GetStringAsync($"{clinic.Analysis}/files/report.html");
        var page = System.Xml.Linq.XElement.Parse(html[html.IndexOf("<html", StringComparison.Ordinal)..]);
        var pdf = await clinic.Clinician.Http.GetByteArrayAsync($"{clinic.Analysis}/report.pdf");
        var text = Pdfs.Text(pdf);
        Assert.All(page.Descendants("h2"), heading => Assert.Contains(heading.Value, text));
        using var document = UglyToad.PdfPig.PdfDocument.Open(pdf);
        Assert.Equal(page.Descendants("image").Count(), document.GetPages().Sum(one => one.NumberOfImages));
        Assert.Equal(pdf, await clinic.Clinician.Http.GetByteArrayAsync($"{clinic.Analysis}/report.pdf"));
    }
}
