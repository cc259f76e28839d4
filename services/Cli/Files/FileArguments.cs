using System.CommandLine;
using System.Globalization;
using SozMap.Contracts;
using SozMap.Formats;

namespace SozMap.Cli.Files;

/// <summary>What the commands on files share.</summary>
internal static class FileArguments
{
    /// <summary>A positive number. The default parser would read 1,5 as 15.</summary>
    public static Option<double?> Number(string name, string unit, string description, bool zeroAllowed = false) =>
        new(name)
        {
            Description = description,
            HelpName = unit,
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                if (
                    double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    && value < 1e12
                    && (value > 0 || (zeroAllowed && value == 0))
                )
                    return value;
                result.AddError(
                    $"{name} is '{text}'. Give a number {(zeroAllowed ? "from 0 up" : "above 0")}, with a point for decimals."
                );
                return null;
            },
        };

    public static IReadOnlyList<string> Names(string option, string[]? lists) =>
        lists is null or [] ? []
        : lists.SelectMany(NameList.Read).Distinct().ToList() is [_, ..] names ? names
        : throw new InputException($"{option} names no channel. Give names such as A1,A2, or leave it out.");

    /// <summary>Opens a recording and prints its warnings.</summary>
    public static RecordingFile Open(string path)
    {
        var file = RecordingFile.Open(path);
        foreach (var warning in file.Warnings)
            Terminal.Warn($"{file.Path}: {warning}");
        return file;
    }

    /// <summary>The same time of day on EDF+'s day for unknown dates. Nights and sleep need the time; only the date identifies.</summary>
    public static DateTime? WithoutDate(DateTime? start) => new DateTime(1985, 1, 1) + start?.TimeOfDay;
}
