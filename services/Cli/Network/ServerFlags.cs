using System.CommandLine;
using SozMap.Api;
using SozMap.Contracts;
using SozMap.Formats;
using SozMap.Tables;

namespace SozMap.Cli.Network;

/// <summary>The options of every command that reaches a server.</summary>
/// <param name="patienceMinutes">How long to ride out an outage unless told otherwise.</param>
internal sealed class ServerFlags(double patienceMinutes = 30)
{
    /// <summary>A week: nobody is there to start a feed or an agent again.</summary>
    public const double AgentPatienceMinutes = 7 * 24 * 60;

    public const string ServerVariable = "SOZMAP_SERVER";
    public const string TokenVariable = "SOZMAP_TOKEN";
    public const string AuthorityVariable = "SOZMAP_CA";

    private readonly Option<string> server = new("--server")
    {
        HelpName = "URL",
        Description = $"The server's API. Default: {ServerVariable}.",
    };
    private readonly Option<string> token = new("--token")
    {
        HelpName = "TOKEN",
        Description = $"Your site's token. Other users can see a command line: prefer {TokenVariable} or --token-file.",
    };
    private readonly Option<string> tokenFile = new("--token-file")
    {
        HelpName = "FILE",
        Description = "A file that holds the token.",
    };
    private readonly Option<string> authority = new("--ca")
    {
        HelpName = "FILE",
        Description = $"The PEM certificate of the authority to trust. Default: {AuthorityVariable}, or the system's.",
    };
    private readonly Option<bool> cleartext = new("--allow-cleartext")
    {
        Description = "Allow http:// to another machine, which sends the token and the samples unencrypted.",
    };
    private readonly Option<double> patience = new("--patience")
    {
        HelpName = "MINUTES",
        Description = "How long to ride out an outage.",
        DefaultValueFactory = _ => patienceMinutes,
    };

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { server, token, tokenFile, authority, cleartext, patience })
            command.Options.Add(option);
    }

    /// <summary>Only the option counts, so that the variable never sends the data of a command that also works alone.</summary>
    public bool IsGiven(ParseResult call) => call.GetValue(server) is not null;

    /// <summary>For a call that works alone.</summary>
    public void RefuseUnused(ParseResult call, string why) =>
        UnusedOptions.Refuse(call, why, token, tokenFile, authority, cleartext, patience);

    public Uri Address(ParseResult call)
    {
        var text = Text(call.GetValue(server))
            ?? Variable(ServerVariable)
            ?? throw new InputException($"No server is named. Give --server URL, or set {ServerVariable}.");
        return
            Uri.TryCreate(text, UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? address
            : throw new InputException(
                "The server's address must be like https://sozmap.example.org:5201, with no path or password."
            );
    }

    public async Task UseAsync(ParseResult call, Func<SiteClient, Task> use)
    {
        using var client = Connect(call);
        try
        {
            await use(client);
        }
        catch (TokenRefusedException error)
        {
            throw new InputException(error.Message, error);
        }
    }

    private SiteClient Connect(ParseResult call)
    {
        if (call.GetValue(patience) is not (>= 0 and <= 1_000_000 and var minutes))
            throw new InputException("--patience must be from 0 to 1000000 minutes.");
        if (Text(call.GetValue(token)) is not null)
            UnusedOptions.Refuse(call, "and --token both give the token. Leave one out.", tokenFile);
        if (Address(call).Scheme == Uri.UriSchemeHttp)
            UnusedOptions.Refuse(
                call,
                "checks the certificate of an https:// server, and this one has none. Give its https:// address.",
                authority
            );
        return new(
            new()
            {
                Server = Address(call),
                Token = Text(call.GetValue(token))
                    ?? (call.GetValue(tokenFile) is { } file ? ReadToken(file) : Variable(TokenVariable)),
                AuthorityFile = call.GetValue(authority) ?? Variable(AuthorityVariable),
                AllowCleartext = call.GetValue(cleartext),
                Patience = TimeSpan.FromMinutes(minutes),
                Warn = Terminal.Warn,
            }
        );
    }

    private static string ReadToken(string file) =>
        Text(TextFile.Read(file)) ?? throw new InputException($"{file} is empty. It should hold your site's token.");

    private static string? Variable(string name) => Text(Environment.GetEnvironmentVariable(name));

    private static string? Text(string? value) => value?.Trim() is { Length: > 0 } text ? text : null;
}
