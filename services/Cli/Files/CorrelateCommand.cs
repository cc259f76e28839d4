using System.CommandLine;
using SozMap.Contracts;
using SozMap.Formats;
using SozMap.Methods.Meg;
using SozMap.Tables;
using static System.FormattableString;

namespace SozMap.Cli.Files;

internal static class CorrelateCommand
{
    private static readonly string[] TableExtensions = [".tsv", ".csv", ".txt", ".xlsx", ".xls"];

    public static Command Create()
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Recordings of the same sources, folders of them, or correlation matrices as tables.",
            Arity = ArgumentArity.OneOrMore,
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for correlation.tsv and runs.tsv.",
            HelpName = "DIR",
            Required = true,
        };
        var threshold = FileArguments.Number(
            "--threshold",
            "R",
            "The least correlation that counts. The default is 0.7."
        );
        var channels = new Option<string[]>("--channels")
        {
            Description = "Use these channels of the recordings, in this order; or a file of them.",
            HelpName = "A,B",
        };
        var command = new Command(
            "correlate",
            "Average the correlation of MEG sources, and find the longest run of correlated ones."
        )
        {
            paths,
            folder,
            threshold,
            channels,
        };
        command.SetAction(
            (call, cancellation) =>
                Task.Run(
                    () =>
                        Run(
                            call.GetRequiredValue(paths),
                            call.GetRequiredValue(folder),
                            call.GetValue(threshold) ?? SourceCorrelation.DefaultThreshold,
                            FileArguments.Names("--channels", call.GetValue(channels)),
                            cancellation
                        ),
                    cancellation
                )
        );
        return command;
    }

    private static void Run(
        string[] paths,
        string folder,
        double threshold,
        IReadOnlyList<string> names,
        CancellationToken cancellation
    )
    {
        if (threshold > 1)
            throw new InputException("--threshold is a correlation. Give one from 0 to 1.");
        if (names.Count > 0 && paths.All(IsTable))
            throw new InputException("--channels chooses from recordings, and only tables are given. Leave it out.");
        var matrixPath = Path.Combine(folder, "correlation.tsv");
        var runsPath = Path.Combine(folder, "runs.tsv");
        OutputFile.Protect(paths, [matrixPath, runsPath]);
        List<SourceCorrelation> all = [];
        foreach (var path in paths.Where(IsTable).Concat(RecordingFile.Find(paths.Where(path => !IsTable(path)))))
        {
            all.Add(IsTable(path) ? SourceCorrelation.Read(path) : Compute(path, names, cancellation));
            if (!all[^1].Names.SequenceEqual(all[0].Names))
                throw new InputException(
                    $"{path} has other sources than the first file, or another order. Choose the same ones with --channels."
                );
        }
        var mean = SourceCorrelation.Mean(all);
        var runs = mean.Names.Select((name, row) => (Name: name, Run: mean.LongestRun(row, threshold))).ToList();
        OutputFile.Write(matrixPath, stream =>
        {
            using var table = new TsvWriter(stream, ["channel", .. mean.Names]);
            foreach (var (name, values) in mean.Names.Zip(mean.Values))
                values.Aggregate(table.Text(name), (row, value) => row.Number(value, 4)).EndRow();
        });
        OutputFile.Write(runsPath, stream =>
        {
            using var table = new TsvWriter(stream, "channel", "length", "run");
            runs.ForEach(entry => table.Text(entry.Name).Whole(entry.Run.Length).Text(Members(entry.Run)).EndRow());
        });
        var (source, longest) = runs.MaxBy(entry => entry.Run.Length);
        Console.WriteLine(
            Terminal.Printable(
                longest.Length > 1
                    ? Invariant(
                        $"The longest run is {longest.Length} consecutive sources that correlate with {source} at {threshold} or more: {Members(longest)}."
                    )
                    : Invariant($"No two consecutive sources correlate with one source at {threshold} or more.")
            )
        );

        string Members((int First, int Length) run) => string.Join(',', mean.Names.Skip(run.First).Take(run.Length));
    }

    private static bool IsTable(string path) => TableExtensions.Contains(Path.GetExtension(path).ToLowerInvariant());

    private static SourceCorrelation Compute(string path, IReadOnlyList<string> names, CancellationToken cancellation)
    {
        using var file = FileArguments.Open(path);
        var chosen =
            names.Count > 0
                ? ChannelChoice.Picked(file.Info, names)
                : [.. ChannelChoice.All(file.Info).Where(entry => entry.Channel is { IsBrain: true, BadReason: null })];
        if (chosen.Count < 2)
            throw new InputException($"{path} has fewer than two sources to correlate. Name them with --channels.");
        using var excerpt = new Excerpt(file, chosen, new(0, double.PositiveInfinity));
        return SourceCorrelation.Of(excerpt, cancellation);
    }
}
