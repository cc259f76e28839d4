using Microsoft.Extensions.Configuration;
using SozMap.Contracts;
using SozMap.Hosting;

namespace SozMap.Reporting.Web;

internal sealed record OidcSettings(
    Uri Authority,
    string ClientId,
    string? ClientSecret,
    string RolesClaim,
    string SitesClaim,
    string? Scopes
);

/// <summary>The web app's environment variables.</summary>
internal sealed record WebSettings
{
    /// <summary>One person's machine: entry is by a one-time link, and only loopback names are answered.</summary>
    public required bool IsLaptop { get; init; }

    /// <summary>Where users' browsers reach the app, when that is not where it listens.</summary>
    public Uri? PublicUrl { get; init; }

    public OidcSettings? Oidc { get; init; }

    public Uri? Smtp { get; init; }

    public string? SmtpFrom { get; init; }

    /// <summary>A session ends after this long without a request from its user.</summary>
    public TimeSpan Idle { get; init; }

    /// <summary>Throws every problem at once.</summary>
    public static WebSettings Read(IConfiguration variables, ServerOptions server)
    {
        var problems = new List<string>();
        var url = Address("SOZMAP_WEB_URL", "http", "https://sozmap.example.org");
        var authority = Address("SOZMAP_OIDC_AUTHORITY", "http", "https://login.example.org/realms/hospital");
        var smtp = Address("SOZMAP_SMTP", "smtp", "smtp://USER:PASSWORD@mail.example.org:587");
        var laptop = server.OneProcess && server.Web is { IsLoopback: true } && url is null && authority is null;
        if (url is { AbsolutePath: not "/" })
            problems.Add("SOZMAP_WEB_URL must have no path: the web app needs a host name of its own.");
        if (authority is { Scheme: "http", IsLoopback: false })
            problems.Add("SOZMAP_OIDC_AUTHORITY must be https.");
        if (authority is not null && Text("SOZMAP_OIDC_CLIENT_ID") is null)
            problems.Add(
                "SOZMAP_OIDC_AUTHORITY needs SOZMAP_OIDC_CLIENT_ID, the name under which the provider knows SozMap."
            );
        if (smtp is not null && !System.Net.Mail.MailAddress.TryCreate(Text("SOZMAP_SMTP_FROM"), out _))
            problems.Add("SOZMAP_SMTP needs SOZMAP_SMTP_FROM, the address that notices come from.");
        if (
            !int.TryParse(Text("SOZMAP_WEB_IDLE_MINUTES") ?? (laptop ? "720" : "60"), out var idle)
            || idle is < 1 or > 720
        )
            problems.Add("SOZMAP_WEB_IDLE_MINUTES must be a whole number from 1 to 720.");
        return problems.Count > 0
            ? throw new InputException(string.Join(Environment.NewLine, problems))
            : new()
            {
                IsLaptop = laptop,
                PublicUrl = url,
                Smtp = smtp,
                SmtpFrom = Text("SOZMAP_SMTP_FROM"),
                Idle = TimeSpan.FromMinutes(idle),
                Oidc = authority is null
                    ? null
                    : new(
                        authority,
                        Text("SOZMAP_OIDC_CLIENT_ID")!,
                        Text("SOZMAP_OIDC_CLIENT_SECRET"),
                        Text("SOZMAP_OIDC_ROLES_CLAIM") ?? "sozmap_roles",
                        Text("SOZMAP_OIDC_SITES_CLAIM") ?? "sozmap_sites",
                        Text("SOZMAP_OIDC_SCOPES")
                    ),
            };

        string? Text(string name) => variables[name]?.Trim() is { Length: > 0 } value ? value : null;

        Uri? Address(string name, string scheme, string example)
        {
            if (Text(name) is not { } value)
                return null;
            if (
                Uri.TryCreate(value, UriKind.Absolute, out var address)
                && (address.Scheme == scheme || address.Scheme == scheme + "s")
            )
                return address;
            problems.Add($"{name} is not an address like {example}.");
            return null;
        }
    }

    public Uri AddressOn(Ports ports) => PublicUrl ?? ports.AddressOf(Port.Web)!;
}
