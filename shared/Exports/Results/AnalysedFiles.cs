using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Formats;

namespace SozMap.Exports;

/// <summary>An analysis's recordings by number: those that the user names, or else those that are remembered.</summary>
/// <param name="results">The analysis's files.</param>
/// <param name="findAnalysis">Gives its stored request, if it ran on this machine.</param>
public sealed class AnalysedFiles(ExportedResults results, Func<Analysis?> findAnalysis) : IDisposable
{
    private readonly Dictionary<int, RecordingFile> named = [];
    private readonly RememberedFiles remembered = new();
    private readonly Lazy<Analysis?> analysis = new(findAnalysis);

    public IReadOnlyDictionary<int, RecordingFile> Named => named;

    /// <param name="paths">The files that the user names.</param>
    /// <param name="stated">The number that the user gives, which tells apart recordings that look alike.</param>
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
                        ? $"{path} is not a recording of the analysis in {results.Folder}, "
                            + "or has changed since. Name the file that was analysed."
                        : $"{path} fits recording {string.Join(" or ", fitting)} of the analysis. "
                            + $"Give that {SettingName.Number}."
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
}
