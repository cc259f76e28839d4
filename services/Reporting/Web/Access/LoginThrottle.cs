using SozMap.Storage;

namespace SozMap.Reporting.Web.Access;

/// <summary>Slows the guessing of one login's password. Each replica counts for itself.</summary>
internal sealed class LoginThrottle(TimeProvider clock)
{
    private const int Attempts = 8;
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(5);
    private readonly RecentValues<string, List<DateTimeOffset>> attempts = new(20_000);

    public void Count(string login)
    {
        lock (attempts)
        {
            var recent = attempts.Find(Key(login)) ?? attempts.Set(Key(login), []);
            recent.RemoveAll(time => time < clock.GetUtcNow() - Window);
            if (recent.Count >= Attempts)
                throw new Refusal(429, "Too many wrong passwords. Wait five minutes and try again.");
            recent.Add(clock.GetUtcNow());
        }
    }

    public void Forget(string login)
    {
        lock (attempts)
            attempts.Set(Key(login), []);
    }

    private static string Key(string login) => Contracts.Json.Digest(login.ToLowerInvariant());
}
