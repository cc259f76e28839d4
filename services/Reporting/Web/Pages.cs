using System.IO.Compression;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SozMap.Reporting.Web.Access;

namespace SozMap.Reporting.Web;

/// <summary>The client's files, which the build embeds gzipped. They hold no data, so anyone may fetch them.</summary>
internal static class Pages
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", (HttpContext http) => SendAsync(http, "index.html")).ForAnyone().ExcludeFromDescription();
        routes
            .MapGet("/assets/{name}", (HttpContext http, string name) => SendAsync(http, name))
            .ForAnyone()
            .ExcludeFromDescription();
    }

    private static async Task SendAsync(HttpContext http, string name)
    {
        var response = http.Response;
        var isShell = name == "index.html";
        await using var zipped = typeof(Pages).Assembly.GetManifestResourceStream("web/" + name)
            ?? throw (
                isShell
                    ? new Refusal(
                        404,
                        "This SozMap was built without Node, so it has the API but no pages. "
                            + "Install Node 20 or later and build it again."
                    )
                    : Refusal.Missing("file")
            );
        response.ContentType = Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".svg" => "image/svg+xml",
            _ => "text/plain; charset=utf-8",
        };

        // Every other name holds a hash of its content.
        response.Headers.CacheControl = isShell ? "no-cache" : "max-age=31536000, immutable";
        response.Headers.Vary = "Accept-Encoding";
        if (http.Request.Headers.AcceptEncoding.ToString().Contains("gzip", StringComparison.Ordinal))
        {
            response.Headers.ContentEncoding = "gzip";
            await zipped.CopyToAsync(response.Body, http.RequestAborted);
            return;
        }
        await using var plain = new GZipStream(zipped, CompressionMode.Decompress);
        await plain.CopyToAsync(response.Body, http.RequestAborted);
    }
}
