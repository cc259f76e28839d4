using System.Security.Claims;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using SozMap.Contracts;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Access;

/// <summary>
/// Who a cookie stands for. The store is asked on every request, so signing out or disabling an account holds at once.
/// </summary>
internal sealed class Sessions(IArtefactStore store, Accounts accounts, TimeProvider clock)
{
    public const string AccountPrefix = "account:";
    private const string EndedPrefix = "_web/ended-sessions/";
    private static readonly TimeSpan Longest = TimeSpan.FromHours(12);

    public static User UserOf(Account account) => new(AccountPrefix + account.Login, account.Name, account.Grants);

    public ClaimsPrincipal Begin(User user, Account? account = null)
    {
        var session = new Session(
            RandomNumberGenerator.GetHexString(32),
            clock.GetUtcNow() + Longest,
            user,
            account is null ? null : Json.Digest(account.PasswordHash)
        );
        Claim[] claims =
        [
            new(ClaimTypes.NameIdentifier, user.Id),
            new(nameof(Session), System.Text.Encoding.UTF8.GetString(Json.ToBytes(session))),
        ];
        return new(new ClaimsIdentity(claims, "sozmap"));
    }

    public async Task<User?> FindAsync(ClaimsPrincipal principal, CancellationToken cancellation)
    {
        if (
            Read(principal) is not { } session
            || session.Until < clock.GetUtcNow()
            || await store.ExistsAsync(EndedPrefix + session.Id, cancellation)
        )
            return null;
        if (session.PasswordStamp is null)
            return session.User;
        var account = await accounts.FindAsync(session.User.Id[AccountPrefix.Length..], cancellation);
        return account is not null && Json.Digest(account.PasswordHash) == session.PasswordStamp
            ? UserOf(account)
            : null;
    }

    public async Task EndAsync(HttpContext http)
    {
        if (Read(http.User) is { } session)
            await store.PutJsonAsync(EndedPrefix + session.Id, session.Until, http.RequestAborted);
        await http.SignOutAsync();
    }

    private static Session? Read(ClaimsPrincipal principal) =>
        principal.FindFirstValue(nameof(Session)) is { } json
            ? Json.Parse<Session>(System.Text.Encoding.UTF8.GetBytes(json))
            : null;

    private sealed record Session(string Id, DateTimeOffset Until, User User, string? PasswordStamp);
}
