using System.CommandLine;
using SozMap.Contracts;

namespace SozMap.Cli;

/// <summary>An option that would change nothing is refused, because whoever typed it believes that it did.</summary>
internal static class UnusedOptions
{
    /// <summary>Whether it was typed, and does not just have its default.</summary>
    public static bool Has(this ParseResult call, Option option) => call.GetResult(option) is { Implicit: false };

    /// <param name="call">The command line.</param>
    /// <param name="why">Follows the option's name, and says what to do.</param>
    /// <param name="options">None of them has an effect in this call.</param>
    public static void Refuse(ParseResult call, string why, params IEnumerable<Option> options)
    {
        if (options.FirstOrDefault(call.Has) is { } given)
            throw new InputException($"{given.Name} {why}");
    }
}
