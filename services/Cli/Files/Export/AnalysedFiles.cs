using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Formats;
using SozMap.Storage;

namespace SozMap.Cli.Files.Export;

/// <summary>An analysis's recordings by number: those that the user names, or else those that a local analysis remembers.</summary>
internal sealed class AnalysedFiles(ExportedResults results) : IDisposable
{
    private readonly Dictionary<int, RecordingFile> named = [];
    private readonly RememberedFiles remembered = new();
    private readonly Lazy<Analysis?> analysis = new(() => Stored(results));

    public IReadOnlyDictionary<int, RecordingFile> Named => named;

    /// <param name="paths">From --recording.</param>
    /// <param name="stated">From --number, which tells apart recordings that look alike.</param>
    public void Name(IReadOnlyList<string> paths, int? stated)
    {
        foreach (var path in paths)
        {
            var file = RecordingFile.Open(path);
            var fitting = results.NumbersOf(file);
            var number =
                stated is { } given && fitting.Contains(given) ? given
                : fitting is [var only] && (stated is null || paths.Count > 1) ? only
                : 0;
            if (number == 0 || !named.TryAdd(number, file))
                file.Dispose();
            if (number == 0)
            {
                throw new InputException(
                    fitting.Count == 0
                        ? $"{path} is not a recording of the analysis in {results.Folder}, or has changed since. Name the file that was analysed."
                        : $"{path} fits recording {string.Join(" or ", fitting)} of the analysis. Give that --number."
                );
            }
        }
    }

    /// <summary>Null if it is neither named nor where it was analysed.</summary>
    public RecordingFile? Find(int number)
    {
        if (named.TryGetValue(number, out var file) || analysis.Value is not { } known)
            return file;
        try
        {
            return remembered.OpenAsync(known, number, CancellationToken.None).GetAwaiter().GetResult()
                as RecordingFile;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        foreach (var file in named.Values)
            file.Dispose();
        remembered.Dispose();
    }

    private static Analysis? Stored(ExportedResults results)
    {
        var path = Path.Combine(results.Folder, ".sozmap", "store.db");
        if (!File.Exists(path) || results.Stated("analysis") is not { } id)
            return null;
        using var store = new SqliteStore(path, durable: false);
        return store
            .FindJsonAsync<Analysis>(Keys.Request(new("local", "patient", id)), CancellationToken.None)
            .GetAwaiter()
            .GetResult();
    }
}
