using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using SozMap.Contracts;

namespace SozMap.Reporting.Web.Access;

/// <summary>Stands around every request: sets the security headers, and turns exceptions into messages.</summary>
internal sealed partial class SecurityHeadersAndErrors(
    RequestDelegate next,
    WebSettings settings,
    ILogger<SecurityHeadersAndErrors> log
)
{
    /// <summary>NiiVue reads its own font and shading images from data: and blob: addresses.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
        + "connect-src 'self' data: blob:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public async Task InvokeAsync(HttpContext http)
    {
        // Behind a proxy, cookies and redirects must follow the address that the browser used.
        if (settings.PublicUrl is { } url)
        {
            http.Request.Scheme = url.Scheme;
            http.Request.Host = new(url.Authority);
        }
        SetHeaders(http);
        try
        {
            if (
                settings.IsLaptop
                && !(Uri.TryCreate($"http://{http.Request.Host}", UriKind.Absolute, out var asked) && asked.IsLoopback)
            )
                throw new Refusal(
                    400,
                    "This SozMap answers only on this machine's own address. To serve others, set SOZMAP_WEB_URL."
                );
            await next(http);
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            http.Abort();
        }
        catch (Exception error) when (!http.Response.HasStarted)
        {
            var refusal = Refusal.Of(error);
            if (refusal is null)
                LogFailure(error, http.TraceIdentifier);
            http.Response.Clear();
            SetHeaders(http);
            var problem = new Problem(
                refusal?.Status ?? 500,
                refusal?.Message
                    ?? $"SozMap failed. Try again; if it persists, give its operator this code: {http.TraceIdentifier}."
            );
            http.Response.StatusCode = problem.Status;
            await http.Response.WriteAsJsonAsync(problem, Json.Options, "application/problem+json");
        }
    }

    private static void SetHeaders(HttpContext http)
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache, no-store";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (http.Request.IsHttps)
            headers.StrictTransportSecurity = "max-age=31536000";
    }

    [LoggerMessage(LogLevel.Error, "Web request {Code} failed")]
    private partial void LogFailure(Exception error, string code);
}
