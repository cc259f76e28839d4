using System.CommandLine;
using SozMap.Contracts;
using SozMap.Exports;
using SozMap.Formats;

namespace SozMap.Cli.Files;

/// <summary>
/// Results hold no file's name, which may hold the patient's. This tells them, on the machine that has the files.
/// </summary>
internal static class RecordingsCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A folder of results, from analyze or fetch." };
        var paths = new Argument<string[]>("PATH")
        {
            Description =
                "Files or folders to search, if the recordings have moved or were sent from another computer.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var command = new Command("recordings", "Say which file each recording's number means.") { folder, paths };
        command.SetAction(call => Print(new(call.GetRequiredValue(folder), Terminal.Warn), call.GetValue(paths) ?? []));
        return command;
    }

    private static void Print(ExportedResults results, string[] paths)
    {
        if (!results.Has("provenance.json"))
            throw new InputException(
                $"{results.Folder} holds no analysis. Name the folder that analyze or fetch wrote."
            );
        var found = Search(results, paths);
        var unknown = 0;
        Console.WriteLine("recording\tstart\tfile");
        for (var number = 1; number <= results.Recordings; number++)
        {
            var path = found.GetValueOrDefault(number)
                ?? (results.IdOf(number) is { } id ? RememberedFiles.PathOf(id) : null);
            var start = results.ClockSecondsOf(number) is { } seconds ? StayWording.DayAndTime(seconds) : "n/a";
            Console.WriteLine($"{number}\t{start}\t{Terminal.Printable(path ?? "n/a")}");
            unknown += path is null ? 1 : 0;
        }
        if (unknown > 0)
            Terminal.Warn(
                $"The files of {unknown} recording(s) are not known here. Name the folder that holds them as well."
            );
    }

    /// <summary>
    /// Long files are told by size and time of day, so those of different days go in order of their start.
    /// </summary>
    private static Dictionary<int, string> Search(ExportedResults results, string[] paths)
    {
        var found = new Dictionary<int, string>();
        var candidates = RecordingFile.Find(paths).Select(path => Match(results, path)).OfType<Candidate>();
        foreach (var alike in candidates.GroupBy(one => string.Join(' ', one.Numbers)))
        {
            var numbers = alike.First().Numbers;
            if (numbers.Count > 1 && numbers.Count != alike.Count())
                continue;
            foreach (var (number, file) in numbers.Zip(alike.OrderBy(one => one.Start)))
                found[number] = file.Path;
        }
        return found;
    }

    private static Candidate? Match(ExportedResults results, string path)
    {
        try
        {
            using var file = RecordingFile.Open(path);
            return new(Path.GetFullPath(path), file.Start, results.NumbersOf(file));
        }
        catch (InputException unreadable)
        {
            Terminal.Warn(unreadable.Message);
            return null;
        }
    }

    private sealed record Candidate(string Path, DateTime? Start, List<int> Numbers);
}
