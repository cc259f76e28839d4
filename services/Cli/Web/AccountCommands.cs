using System.CommandLine;
using SozMap.Reporting.Web.Access;
using SozMap.Storage;

namespace SozMap.Cli.Web;

internal static class AccountCommands
{
    public static Command Create()
    {
        var commands = new StoreCommands();
        var login = new Argument<string>("LOGIN") { Description = "What the user types to sign in." };
        var roles = new Argument<string[]>("SITE:ROLE")
        {
            Description = "Such as north:clinician. Roles: reader, reviewer, clinician, auditor.",
            Arity = ArgumentArity.OneOrMore,
        };
        var name = new Option<string>("--name")
        {
            HelpName = "NAME",
            Description = "As sign-offs and the audit log show it. Default: the login.",
        };
        return new("accounts", "Manages who may sign in to the web app.")
        {
            commands.Data,
            commands.Acting(
                new("add", "Adds an account and prints its first password.") { login, roles, name },
                async (call, store, cancellation) =>
                    Console.WriteLine(
                        await new Accounts(store).AddAsync(
                            call.GetValue(login)!,
                            call.GetValue(name),
                            await GrantsAsync(store, call.GetValue(roles)!, cancellation),
                            cancellation
                        )
                    )
            ),
            commands.Acting(new("list", "Lists the accounts and their roles."), ListAsync),
            commands.Acting(
                new("roles", "Replaces an account's roles, at once.") { login, roles },
                async (call, store, cancellation) =>
                    await new Accounts(store).SetGrantsAsync(
                        call.GetValue(login)!,
                        await GrantsAsync(store, call.GetValue(roles)!, cancellation),
                        cancellation
                    )
            ),
            commands.Acting(
                new("reset", "Prints a new password. It ends the account's sessions, and enables it again.") { login },
                async (call, store, cancellation) =>
                    Console.WriteLine(await new Accounts(store).ResetAsync(call.GetValue(login)!, cancellation))
            ),
            commands.Acting(
                new("disable", "Ends an account's sessions and refuses its password.") { login },
                (call, store, cancellation) => new Accounts(store).DisableAsync(call.GetValue(login)!, cancellation)
            ),
        };
    }

    private static async Task ListAsync(ParseResult call, IArtefactStore store, CancellationToken cancellation)
    {
        foreach (var account in await new Accounts(store).ListAsync(cancellation))
            Console.WriteLine(
                $"{account.Login}\t{account.Name}\t{string.Join(' ', account.Grants)}{(account.PasswordHash is null ? "\tdisabled" : "")}"
            );
    }

    private static async Task<IReadOnlyList<Grant>> GrantsAsync(
        IArtefactStore store,
        string[] typed,
        CancellationToken cancellation
    )
    {
        var grants = typed.SelectMany(text => text.Split(',')).Select(Grant.Parse).Distinct().ToList();
        foreach (var grant in grants)
            await StoreCommands.SiteAsync(store, grant.Site, cancellation);
        return grants;
    }
}
