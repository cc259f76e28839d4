using SozMap.Contracts;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Access;

public enum Role
{
    /// <summary>Sees reports, traces and images.</summary>
    Reader,

    /// <summary>Judges events, and sees nothing that would unblind them.</summary>
    Reviewer,

    /// <summary>Reads, reviews, uploads, analyses, corrects and signs off.</summary>
    Clinician,

    /// <summary>Reads the audit log.</summary>
    Auditor,
}

/// <summary>A role at a site.</summary>
public sealed record Grant(string Site, Role Role)
{
    /// <summary>Held only by those who enter by a laptop's link.</summary>
    internal const string EverySite = "*";

    /// <summary>Reads SITE:ROLE.</summary>
    public static Grant Parse(string text) =>
        TryParse(text)
        ?? throw new InputException(
            $"'{text}' is not SITE:ROLE, such as north:clinician. "
                + "The roles are reader, reviewer, clinician and auditor."
        );

    public override string ToString() => $"{Site}:{Role.ToString().ToLowerInvariant()}";

    internal static Grant? TryParse(string text) =>
        text.Split(':', StringSplitOptions.TrimEntries) is [var site, var role]
        && Names.IsValid(site)
        && role.All(char.IsAsciiLetter)
        && Enum.TryParse<Role>(role, true, out var known)
            ? new(site, known)
            : null;
}

/// <param name="Id">Stays the same over sessions, and says how the user came in: account:, oidc: or link:.</param>
/// <param name="Name">For people.</param>
/// <param name="Grants">All that the user may do.</param>
internal sealed record User(string Id, string Name, IReadOnlyList<Grant> Grants)
{
    public bool Has(Role role, string site) =>
        Grants.Any(grant =>
            (grant.Site == site || grant.Site == Grant.EverySite)
            && (grant.Role == role || (grant.Role == Role.Clinician && role != Role.Auditor))
        );
}
