using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SozMap.Cases;
using SozMap.Contracts;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Access;

/// <summary>
/// Stands before every route: checks the user, the role, the site and the anti-forgery token, and writes the audit log.
/// </summary>
internal sealed class RouteAuthorization(
    RequestDelegate next,
    Sessions sessions,
    Catalog catalog,
    Sites sites,
    AuditLog audit,
    IAntiforgery antiforgery,
    TimeProvider clock
)
{
    /// <summary>Paging through traces is one entry a minute, and not one a page.</summary>
    private static readonly TimeSpan ViewInterval = TimeSpan.FromMinutes(1);
    private readonly RecentValues<(string User, string Action, string Subject), AuditEntry> recentViews = new(4096);

    public async Task InvokeAsync(HttpContext http, Visit visit)
    {
        var permission = http.GetEndpoint()?.Metadata.GetMetadata<Permission>() ?? throw Refusal.Missing("page");
        var changes = !HttpMethods.IsGet(http.Request.Method);
        visit.Someone = await sessions.FindAsync(http.User, http.RequestAborted);
        if (permission.NeedsUser && visit.Someone is null)
            throw new Refusal(401, "Your session has ended. Sign in again to go on.");
        if (changes && !await antiforgery.IsRequestValidAsync(http))
            throw new Refusal(
                403,
                "This change did not come with your session's anti-forgery token. Reload the page and try again."
            );
        if (permission.Role is not { } role)
        {
            await next(http);
            return;
        }
        await AdmitAsync(http, visit, role, permission.Action);

        // A view is logged before anything is shown; a change, with its outcome.
        if (!changes)
        {
            await LogViewAsync(http, visit, permission.Action);
            await next(http);
            return;
        }
        try
        {
            await next(http);
        }
        catch (Exception error)
        {
            await audit.AddAsync(visit.Site, Entry(http, visit, permission.Action, Refusal.Of(error)?.Status ?? 500));
            throw;
        }
        await audit.AddAsync(visit.Site, Entry(http, visit, permission.Action, http.Response.StatusCode));
    }

    private async Task AdmitAsync(HttpContext http, Visit visit, Role role, string action)
    {
        var site = http.GetRouteValue("site") as string ?? "";
        if (!Names.IsValid(site) || !visit.User.Has(role, site))
        {
            var known = site == Names.LocalSite || await sites.FindAsync(site, http.RequestAborted) is not null;
            await audit.AddAsync(known ? site : AuditLog.Server, Entry(http, visit, action, 403));
            throw new Refusal(
                403,
                $"You are not a {role.ToString().ToLowerInvariant()} at this site. Ask SozMap's operator for access."
            );
        }
        visit.AllowedSite = site;
        if (http.GetRouteValue("analysis") is string id)
            visit.AllowedAnalysis = await catalog.FindAsync(site, id, http.RequestAborted)
                ?? throw Refusal.Missing("analysis");
    }

    private async Task LogViewAsync(HttpContext http, Visit visit, string action)
    {
        var entry = Entry(http, visit, action, 200);
        var key = (
            entry.User,
            action,
            $"{visit.Site}/{visit.AllowedAnalysis?.Id}/{entry.Patient}/{http.GetRouteValue("file")}"
        );
        if (recentViews.Find(key)?.At > entry.At - ViewInterval)
            return;
        await audit.AddAsync(visit.Site, entry);
        recentViews.Set(key, entry);
    }

    /// <summary>
    /// A pseudonym is logged only once it has passed as one, and never as part of the path: it may be a real name,
    /// typed by mistake.
    /// </summary>
    private AuditEntry Entry(HttpContext http, Visit visit, string action, int status)
    {
        var path = http.Request.Path.ToString();
        var typed = http.GetRouteValue("patient") as string;
        if (typed is not null)
            path = string.Join('/', path.Split('/').Select((part, index) => index == 5 ? "-" : part));
        var patient = visit.AllowedAnalysis?.Patient ?? (Names.IsValid(typed) ? typed : null);
        return new(
            clock.GetUtcNow(),
            visit.User.Id,
            visit.User.Name,
            action,
            status,
            path[..Math.Min(path.Length, 300)],
            patient
        );
    }
}
