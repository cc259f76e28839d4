using System.Collections.Concurrent;
using System.Security.Cryptography;
using SozMap.Contracts;
using SozMap.Hosting;

namespace SozMap.Reporting.Web.Access;

/// <summary>
/// The way into a laptop's server. Links live in this process only, so a copied data folder opens nobody's session. The
/// token follows the #, which browsers send to no server and no link preview uses up.
/// </summary>
internal sealed class OneTimeLinks(Ports ports, TimeProvider clock)
{
    private static readonly User Owner = new(
        "link:" + Environment.UserName.ToLowerInvariant(),
        Environment.UserName,
        [new(Grant.EverySite, Role.Clinician), new(Grant.EverySite, Role.Auditor)]
    );

    private readonly ConcurrentDictionary<string, (User User, DateTimeOffset Until)> unused = [];

    public TextWriter Terminal { get; init; } = Console.Out;

    public string ForOwner() => Issue(Owner, DateTimeOffset.MaxValue);

    public void Announce(string words) => Terminal.WriteLine($"{words} {ForOwner()}");

    public string ForReviewer(string name, string site)
    {
        var user = new User("link:" + name.ToLowerInvariant(), name, [new(site, Role.Reviewer)]);
        return user.Id == Owner.Id
            ? throw new InputException("That is your own name here. Give the other reviewer's.")
            : Issue(user, clock.GetUtcNow().AddDays(1));
    }

    public User? Use(string token)
    {
        if (!unused.TryRemove(Json.Digest(token), out var link) || link.Until < clock.GetUtcNow())
            return null;
        if (link.User == Owner)
            Announce("That link is used. To sign in again:");
        return link.User;
    }

    private string Issue(User user, DateTimeOffset until)
    {
        var token = RandomNumberGenerator.GetHexString(40, lowercase: true);
        unused[Json.Digest(token)] = (user, until);
        return $"{ports.AddressOf(Port.Web)}#/link/{token}";
    }
}
