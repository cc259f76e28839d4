using System.Security.Claims;
using System.Text;
using System.Xml.Linq;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SozMap.Contracts;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Access;

/// <summary>Cookies, their keys, anti-forgery and OpenID Connect.</summary>
internal static partial class SignInSetup
{
    public const string TokenHeader = "X-CSRF-Token";

    /// <summary>Marks a request that the page makes by itself, which must not keep an unattended session alive.</summary>
    private const string PollHeader = "X-Poll";

    public static string CookieName(WebSettings settings, Uri listening) =>
        settings.PublicUrl is null ? $"sozmap-{listening.Port}" : "sozmap";

    public static void AddSignIn(this IServiceCollection services, WebSettings settings, Uri listening)
    {
        // Browsers share a host's cookies among its ports.
        var cookie = CookieName(settings, listening);
        services.AddDataProtection().SetApplicationName("sozmap");
        services
            .AddOptions<KeyManagementOptions>()
            .Configure<IArtefactStore>(
                (keys, store) => keys.XmlRepository = settings.IsLaptop ? new KeysInMemory() : new KeysInStore(store)
            );
        services.AddLogging(log =>
            log.AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
                .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None)
        );
        services.AddAntiforgery(forgery =>
            (forgery.HeaderName, forgery.Cookie.Name, forgery.Cookie.SecurePolicy) = (
                TokenHeader,
                cookie + "-token",
                CookieSecurePolicy.SameAsRequest
            )
        );
        var authentication = services
            .AddAuthentication(CookieAuthenticationDefaults.AuthenticationScheme)
            .AddCookie(options =>
            {
                options.Cookie.Name = cookie;
                options.Cookie.SameSite = SameSiteMode.Strict;
                options.ExpireTimeSpan = settings.Idle;
                options.Events.OnCheckSlidingExpiration = check =>
                {
                    check.ShouldRenew =
                        check.ElapsedTime > settings.Idle / 20 && !check.Request.Headers.ContainsKey(PollHeader);
                    return Task.CompletedTask;
                };
            });
        if (settings.Oidc is { } oidc)
            authentication.AddOpenIdConnect(options => Configure(options, oidc));
    }

    /// <summary>A role claim is SITE:ROLE, or a bare role that holds at every site in the sites claim.</summary>
    internal static User UserOf(ClaimsPrincipal token, OidcSettings oidc)
    {
        var sites = Values(oidc.SitesClaim).ToList();
        var grants = Values(oidc.RolesClaim)
            .SelectMany(role => role.Contains(':') ? [role] : sites.Select(site => $"{site}:{role}"));
        var subject = token.FindFirstValue("sub")!;
        var name = token.FindFirstValue("name") ?? token.FindFirstValue("preferred_username") ?? subject;
        return new($"oidc:{subject}", name, [.. grants.Select(Grant.TryParse).OfType<Grant>().Distinct()]);

        IEnumerable<string> Values(string claim) =>
            token
                .FindAll(claim)
                .SelectMany(found => found.Value.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries));
    }

    private static void Configure(OpenIdConnectOptions options, OidcSettings oidc)
    {
        options.Authority = oidc.Authority.OriginalString;
        options.ClientId = oidc.ClientId;
        options.ClientSecret = oidc.ClientSecret;
        options.ResponseType = "code";
        options.ResponseMode = "query";
        options.CallbackPath = "/auth/callback";
        options.MapInboundClaims = false;
        options.RequireHttpsMetadata = !oidc.Authority.IsLoopback;
        options.RemoteSignOutPath = PathString.Empty;
        options.SignedOutCallbackPath = PathString.Empty;
        foreach (var cookie in new[] { options.CorrelationCookie, options.NonceCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }
        foreach (var scope in oidc.Scopes?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [])
            options.Scope.Add(scope);
        options.Events.OnTicketReceived = async ticket =>
        {
            var services = ticket.HttpContext.RequestServices;
            var user = UserOf(ticket.Principal!, oidc);
            ticket.Principal = services.GetRequiredService<Sessions>().Begin(user);
            await SessionRoutes.LogAsync(ticket.HttpContext, user, "Sign in with OpenID Connect", 200);
        };
        options.Events.OnRemoteFailure = failure =>
        {
            LogProviderFailure(
                failure.HttpContext.RequestServices.GetRequiredService<ILogger<RouteAuthorization>>(),
                failure.Failure?.Message
            );
            failure.Response.Redirect("/#/refused");
            failure.HandleResponse();
            return Task.CompletedTask;
        };
    }

    [LoggerMessage(LogLevel.Warning, "A sign-in with OpenID Connect failed: {Cause}")]
    internal static partial void LogProviderFailure(ILogger log, string? cause);

    private sealed class KeysInMemory : IXmlRepository
    {
        private readonly System.Collections.Concurrent.ConcurrentQueue<XElement> keys = [];

        public IReadOnlyCollection<XElement> GetAllElements() => [.. keys];

        public void StoreElement(XElement element, string friendlyName) => keys.Enqueue(element);
    }

    /// <summary>Replicas share their keys, so that a session holds on any of them and over a restart. The interface is synchronous.</summary>
    private sealed class KeysInStore(IArtefactStore store) : IXmlRepository
    {
        private const string Prefix = "_web/cookie-keys/";

        public IReadOnlyCollection<XElement> GetAllElements() =>
            [
                .. store
                    .KeysAsync(Prefix, default)
                    .ToBlockingEnumerable()
                    .Select(key =>
                        XElement.Parse(Encoding.UTF8.GetString(store.GetAsync(key, default).GetAwaiter().GetResult()!))
                    ),
            ];

        public void StoreElement(XElement element, string friendlyName) =>
            store
                .PutAsync(Prefix + Json.Digest(friendlyName), Encoding.UTF8.GetBytes(element.ToString()), default)
                .GetAwaiter()
                .GetResult();
    }
}
