using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Findings;
using SozMap.Reporting.Page;
using SozMap.Reporting.Pdf;
using SozMap.Reporting.Web.Access;
using SozMap.Reporting.Web.Review;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Delivery;

/// <param name="User">The signer's id.</param>
/// <param name="Name">The signer's name.</param>
/// <param name="At">By the server's clock.</param>
/// <param name="Conclusion">The signer's words.</param>
/// <param name="ReportSha256">Of the report.html that was signed.</param>
/// <param name="PdfSha256">Of the signed PDF, by which any copy can be checked.</param>
internal sealed record SignOff(
    string User,
    string Name,
    DateTimeOffset At,
    string Conclusion,
    string ReportSha256,
    string PdfSha256
);

/// <summary>
/// An analysis is signed once. Its PDF is made then and stored, so no later review or version of SozMap can change it.
/// </summary>
internal sealed class SignOffs(IArtefactStore store, Rounds rounds, Outcomes outcomes, TimeProvider clock)
{
    private const int ChannelsShown = 12;

    public Task<SignOff?> FindAsync(AnalysisRef analysis, CancellationToken cancellation) =>
        store.FindJsonAsync<SignOff>(Key(analysis), cancellation);

    public async Task<byte[]> ReportAsync(AnalysisRef analysis, CancellationToken cancellation) =>
        await store.FindBlobAsync(Keys.Results(analysis) + "report.html", cancellation)
        ?? throw Refusal.Conflict("This analysis has no report yet. Wait until it has finished.");

    public async Task<byte[]> SignedPdfAsync(AnalysisRef analysis, CancellationToken cancellation)
    {
        var key = PdfKey(
            analysis,
            await FindAsync(analysis, cancellation) ?? throw new Refusal(404, "Nobody has signed off this report yet.")
        );
        return await store.FindBlobAsync(key, cancellation) ?? throw new MissingArtefactException(key);
    }

    public async Task<SignOff> SignAsync(
        AnalysisRef analysis,
        User user,
        string conclusion,
        CancellationToken cancellation
    )
    {
        if (await FindAsync(analysis, cancellation) is { } earlier)
            throw AlreadySigned(earlier);
        var report = await ReportAsync(analysis, cancellation);
        var signOff = new SignOff(
            user.Id,
            user.Name,
            clock.GetUtcNow(),
            Typed.Note(conclusion, "The conclusion"),
            Convert.ToHexStringLower(SHA256.HashData(report)),
            ""
        );
        if (signOff.Conclusion.Length == 0)
            throw new InputException("Write your conclusion before you sign.");
        var reviews = new List<Outcome>();
        foreach (var header in await rounds.ListAsync(analysis, cancellation))
            reviews.Add(
                await outcomes.OfAsync(
                    await rounds.OpenAsync(analysis, header.Number, cancellation),
                    user,
                    cancellation
                )
            );
        var stamp =
            $"Signed off by {user.Name[..Math.Min(user.Name.Length, 50)]}, {When(signOff)}. "
            + "For research only: not a medical device.";
        var pdf = ReportPdf.Make(Encoding.UTF8.GetString(report), Preface(analysis, signOff, reviews), stamp);
        signOff = signOff with { PdfSha256 = Convert.ToHexStringLower(SHA256.HashData(pdf)) };
        await store.PutBlobAsync(PdfKey(analysis, signOff), pdf, cancellation);
        return await store.PutJsonAsync(Key(analysis), signOff, cancellation)
            ? signOff
            : throw AlreadySigned((await FindAsync(analysis, cancellation))!);
    }

    private static string Key(AnalysisRef analysis) => Keys.Of(analysis) + "sign-off";

    private static string PdfKey(AnalysisRef analysis, SignOff signOff) =>
        $"{Keys.Of(analysis)}signed/{signOff.PdfSha256}";

    private static string When(SignOff signOff) =>
        signOff.At.ToString("d MMMM yyyy, HH:mm 'UTC'", CultureInfo.InvariantCulture);

    private static Refusal AlreadySigned(SignOff earlier) =>
        Refusal.Conflict(
            $"{earlier.Name} signed off this report on {When(earlier)}, and a signed report never changes. "
                + "Your text was not saved."
        );

    private static XElement Preface(AnalysisRef analysis, SignOff signOff, List<Outcome> reviews) =>
        new(
            "section",
            new XElement("h1", "Signed-off report"),
            new XElement(
                "dl",
                Fact("Patient", analysis.Patient),
                Fact("Site", analysis.Site),
                Fact("Signed by", signOff.Name),
                Fact("On", When(signOff))
            ),
            new XElement("h2", "Conclusion"),
            signOff.Conclusion.Split('\n').Select(line => new XElement("p", line)),
            reviews
                .Where(review => review.Judged > 0)
                .Select(Section)
                .DefaultIfEmpty(
                    new XElement(
                        "p",
                        Class("notice"),
                        "No event of this analysis had been judged by two reviewers when it was signed."
                    )
                ),
            new XElement(
                "p",
                Class("note"),
                $"Analysis {analysis.Id}. The automatic report follows, unchanged. "
                    + $"SHA-256 of its report.html: {signOff.ReportSha256}"
            )
        );

    private static XElement Section(Outcome review) =>
        new(
            "section",
            new XElement("h2", $"Blinded review {review.Header.Number}: {review.Header.Plan.Detector}"),
            new XElement(
                "p",
                $"Of {Words.Count(review.Header.Detected, "detected event")}, {review.Header.Screened:N0} "
                    + $"passed the pre-screening and two reviewers judged {review.Judged:N0}. "
                    + $"They confirmed {review.Confirmed:N0}, counting those marked by hand. "
                    + "An estimated rate applies a channel's confirmed share to all its events."
            ),
            review.Agreement.Select(pair => new XElement(
                "p",
                $"Cohen's kappa of {pair.First} and {pair.Second}: "
                    + $"{pair.Kappa?.ToString("0.00", CultureInfo.InvariantCulture) ?? "undefined"}."
            )),
            Table(
                ["Channel", "Automatic, per minute", "Confirmed, per minute", "Estimated, per minute"],
                review
                    .Channels.Take(ChannelsShown)
                    .Select(channel =>
                        new[]
                        {
                            channel.Channel,
                            Words.Number(channel.AutomaticPerMinute),
                            Words.Number(channel.ConfirmedPerMinute),
                            Words.Number(channel.EstimatedPerMinute),
                        }
                    )
            ),
            Table(
                ["Rule", "Automatic area", "Confirmed area"],
                review.Areas.Select(area => new[] { area.Rule.Word(), Listed(area.Automatic), Listed(area.Confirmed) })
            )
        );

    private static string Listed(IReadOnlyList<string> channels) =>
        channels.Count == 0 ? "none" : string.Join(", ", channels);

    private static XElement Table(string[] head, IEnumerable<string[]> rows) =>
        new(
            "table",
            new XElement("tr", head.Select(text => new XElement("th", text))),
            rows.Select(row => new XElement("tr", row.Select(text => new XElement("td", text))))
        );

    private static XElement Fact(string name, string value) =>
        new("div", new XElement("dt", name), new XElement("dd", value));

    private static XAttribute Class(string name) => new("class", name);
}
