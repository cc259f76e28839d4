using System.CommandLine;
using System.CommandLine.Parsing;
using SozMap.Contracts;
using SozMap.Methods;

namespace SozMap.Cli;

/// <summary>Turns outcomes into the contract's exit codes, and problems into lines on standard error.</summary>
internal static class Terminal
{
    public static void Warn(string message) =>
        Console.Error.WriteLine($"warning: {Printable(CommandLineWording.Of(message))}");

    /// <summary>Text from a file, without the control characters that would steer a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.Select(character => char.IsControl(character) && character is not ('\n' or '\t') ? ' ' : character)
        );

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        // A path may start with @, so it names no response file.
        var call = root.Parse(
            args is [] ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (call.Action is System.CommandLine.Invocation.ParseErrorAction)
            return Fail(
                2,
                $"{string.Join(' ', StrayOptions(call).Concat(call.Errors.Select(error => error.Message)).Distinct())} "
                    + $"See '{Path(call.CommandResult)} --help'."
            );
        try
        {
            return await call.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) }
            );
        }
        catch (InputException error)
        {
            return Fail(2, StrayOptions(call).FirstOrDefault() is { } stray ? $"{stray} See --help." : error.Message);
        }
        catch (OperationCanceledException)
        {
            return Fail(1, "Interrupted. Finished work is kept: run the same command to resume.");
        }
        catch (UnauthorizedAccessException error)
        {
            return Fail(2, $"{error.Message} Check its permissions, or choose another place.");
        }
        catch (IOException error)
        {
            return Fail(
                1,
                error.Message.Contains("space left", StringComparison.OrdinalIgnoreCase)
                    ? $"{error.Message}. Free some space and run again; earlier results are unchanged."
                    : error.Message
            );
        }
        catch (Exception error)
        {
            return Fail(
                1,
                Environment.GetEnvironmentVariable("SOZMAP_DEBUG") is { Length: > 0 }
                    ? error.ToString()
                    : $"SozMap failed: {error.Message} ({error.GetType().Name}). "
                        + "Run again with SOZMAP_DEBUG=1 and report what it prints."
            );
        }
    }

    /// <summary>
    /// A mistyped option passes for a path, and the parser would then name only the option that it misses.
    /// </summary>
    private static IEnumerable<string> StrayOptions(ParseResult call) =>
        call
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Where(token =>
                token.Value.StartsWith("--", StringComparison.Ordinal) && !System.IO.Path.Exists(token.Value)
            )
            .Select(token => $"There is no option {token.Value}.");

    private static string Path(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{Path(parent)} {command.Command.Name}" : "sozmap";

    private static int Fail(int code, string message)
    {
        Console.Error.WriteLine($"error: {Printable(CommandLineWording.Of(message))}");
        return code;
    }
}
