using System.Globalization;
using SozMap.Contracts;
using SozMap.Reporting.Web.Access;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Review;

/// <summary>Names are stored. The last three reject an event by one of the criteria of Kondylis 2014.</summary>
internal enum Call
{
    /// <summary>Takes back an earlier verdict.</summary>
    None,
    Accept,
    Reject,
    Artefact,
    Ringing,
    Indistinct,
}

/// <param name="Item">Its place in the review.</param>
/// <param name="Call">The verdict.</param>
/// <param name="At">
/// Milliseconds since 1970 when it was given. The latest holds, so verdicts may arrive late, twice or out of order.
/// </param>
internal sealed record Judgement(int Item, Call Call, long At);

/// <summary>One reviewer's current verdicts, by item.</summary>
internal sealed record Ballot(string Name, IReadOnlyDictionary<int, Judgement> Latest, bool HandedIn)
{
    public int Judged => Latest.Values.Count(judgement => judgement.Call != Call.None);

    /// <summary>Null when the item is not judged.</summary>
    public bool? Accepts(int item) =>
        Latest.GetValueOrDefault(item)?.Call is { } call and not Call.None ? call == Call.Accept : null;
}

/// <summary>Every verdict ever given. Each is spelt out in its key, so that listing the keys reads them all.</summary>
internal sealed class Verdicts(IArtefactStore store, TimeProvider clock)
{
    private const long LatestMs = 99_999_999_999_999;

    public async Task AddAsync(
        Round round,
        User user,
        IReadOnlyList<Judgement> judgements,
        CancellationToken cancellation
    )
    {
        if (
            judgements.Any(judgement =>
                judgement is null
                || judgement.Item < 0
                || judgement.Item >= round.Items.Count
                || judgement.At is < 0 or > LatestMs
            )
        )
            throw new InputException(
                $"A verdict needs an item from 0 to {round.Items.Count - 1}, and its time in milliseconds since 1970."
            );
        await RequireOpenAsync(
            round,
            user,
            judgements.Select(judgement => judgement.At).DefaultIfEmpty().Max(),
            cancellation
        );
        if (!await store.ExistsAsync(ReviewerKey(round.Prefix, user), cancellation))
            await store.PutJsonAsync(ReviewerKey(round.Prefix, user), user with { Grants = [] }, cancellation);
        foreach (var (item, call, at) in judgements)
            await store.PutJsonAsync(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{VerdictPrefix(round.Prefix, user)}{item:D7}-{at:D14}-{call}"
                ),
                clock.GetUtcNow(),
                cancellation
            );
    }

    /// <summary>A verdict from before the hand-in still counts: it may have waited on another device.</summary>
    public async Task RequireOpenAsync(Round round, User user, long at, CancellationToken cancellation)
    {
        if (
            await store.FindJsonAsync<HandIn>(HandInKey(round.Prefix, user), cancellation) is { } handIn
            && at > handIn.At
        )
            throw Refusal.Conflict("You have handed in this review, so your verdicts can no longer change.");
    }

    public Task HandInAsync(Round round, User user, HandIn handIn, CancellationToken cancellation) =>
        store.PutJsonAsync(HandInKey(round.Prefix, user), handIn, cancellation);

    public async Task<Ballot> OfAsync(string roundPrefix, User user, CancellationToken cancellation)
    {
        var prefix = VerdictPrefix(roundPrefix, user);
        var latest = new Dictionary<int, Judgement>();
        await foreach (var key in store.KeysAsync(prefix, cancellation))
        {
            var parts = key[prefix.Length..].Split('-');
            var judgement = new Judgement(
                int.Parse(parts[0], CultureInfo.InvariantCulture),
                Enum.Parse<Call>(parts[2]),
                long.Parse(parts[1], CultureInfo.InvariantCulture)
            );
            latest[judgement.Item] = judgement;
        }
        return new(user.Name, latest, await store.ExistsAsync(HandInKey(roundPrefix, user), cancellation));
    }

    public async Task<List<Ballot>> AllAsync(string roundPrefix, CancellationToken cancellation)
    {
        var ballots = new List<Ballot>();
        await foreach (var key in store.KeysAsync(roundPrefix + "reviewers/", cancellation))
            ballots.Add(await OfAsync(roundPrefix, await store.GetJsonAsync<User>(key, cancellation), cancellation));
        return [.. ballots.OrderBy(ballot => ballot.Name, StringComparer.Ordinal)];
    }

    private static string ReviewerKey(string round, User user) => $"{round}reviewers/{Json.Digest(user.Id)}";

    private static string VerdictPrefix(string round, User user) => $"{round}verdicts/{Json.Digest(user.Id)}/";

    private static string HandInKey(string round, User user) => $"{round}handed-in/{Json.Digest(user.Id)}";
}

/// <param name="At">By the same clock as the reviewer's verdicts.</param>
internal sealed record HandIn(long At);
