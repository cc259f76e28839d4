using System.Text.Json;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Formats;
using SozMap.Storage;

namespace SozMap.Cli.Analyze;

/// <summary>
/// The folder of `--out`: the result files, and in `.sozmap` the store to resume from. `.sozmap/KIND` holds the id of
/// the request whose files are there, and then their names, a line each.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private readonly string root;
    private readonly string kind;
    private readonly FileStream claim;
    private SqliteStore? store;

    /// <param name="root">Is made if it is missing.</param>
    /// <param name="kind">`analysis` or `localization`: a folder holds one kind.</param>
    public ResultFolder(string root, string kind)
    {
        this.root = root;
        this.kind = kind;
        if (string.IsNullOrWhiteSpace(root) || File.Exists(root))
            throw new InputException($"--out '{root}' is no folder. Name a folder for the results.");
        if (kind != "analysis")
            RefuseAnalysis(root);
        else if (Holds(root, "localization"))
            throw new InputException(
                $"{root} holds a localization, whose report would be replaced. Give --out another folder."
            );
        Directory.CreateDirectory(Hidden(""));
        try
        {
            claim = new(Hidden("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(Hidden("lock")))
        {
            throw new InputException(
                $"Another sozmap is writing to {root}. Wait for it, or choose another folder.",
                error
            );
        }
    }

    /// <summary>Opened on first use, so that fetching a server's results makes none.</summary>
    public IArtefactStore Store => store ??= new SqliteStore(Hidden("store.db"), durable: false);

    /// <summary>Of the request whose files are there; null before the first.</summary>
    public string? WrittenId => File.Exists(Hidden(kind)) ? File.ReadLines(Hidden(kind)).FirstOrDefault() : null;

    public static bool Holds(string root, string kind) => File.Exists(Path.Combine(root, ".sozmap", kind));

    /// <summary>The request of an analysis that ran in this folder; null for fetched or copied results.</summary>
    public static Analysis? FindAnalysis(string root, string? id)
    {
        var path = Path.Combine(root, ".sozmap", "store.db");
        if (id is null || !File.Exists(path))
            return null;
        using var store = new SqliteStore(path, durable: false);
        var key = Keys.Request(new(Names.LocalSite, Names.LocalPatient, id));
        return store.FindJsonAsync<Analysis>(key, CancellationToken.None).GetAwaiter().GetResult();
    }

    /// <summary>For commands that write another kind of report. A copy of the result files counts too.</summary>
    public static void RefuseAnalysis(string root)
    {
        if (
            Holds(root, "analysis")
            || (File.Exists(Path.Combine(root, "events.tsv")) && File.Exists(Path.Combine(root, "provenance.json")))
        )
            throw new InputException(
                $"{root} holds an analysis, whose report would be replaced. Give --out another folder."
            );
    }

    /// <summary>Writes the result files of a request that is finished in <see cref="Store"/>.</summary>
    public async Task WriteAsync(AnalysisRef request, CancellationToken cancellation) =>
        await WriteAsync(
            request.Id,
            await Store.GetJsonAsync<string[]>(Keys.ResultIndex(request), cancellation),
            (name, file) => Store.CopyBlobAsync(Keys.Results(request) + name, file, cancellation)
        );

    /// <summary>
    /// Replaces the earlier results only when every new file is whole, and removes those that would be stale.
    /// </summary>
    public async Task WriteAsync(string id, IReadOnlyList<string> names, Func<string, Stream, Task> copy)
    {
        var files = new List<OutputFile>();
        try
        {
            foreach (var name in names)
            {
                files.Add(new(PathOf(name)));
                await copy(name, files[^1].Stream);
                await files[^1].Stream.FlushAsync();
            }
            files.Add(new(Hidden(kind)));
            await files[^1].Stream.WriteAsync(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', names.Prepend(id))));
            await files[^1].Stream.FlushAsync();
            foreach (
                var stale in File.Exists(Hidden(kind)) ? File.ReadAllLines(Hidden(kind)).Skip(1).Except(names) : []
            )
                File.Delete(PathOf(stale));
            files.ForEach(file => file.Commit());
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>
    /// Prints the warnings that were not <paramref name="said"/> already, the finding, and where the report is.
    /// </summary>
    public void PrintOutcome(IReadOnlyList<string> said, TextWriter? output = null)
    {
        output ??= Console.Out;
        said = [.. said.Select(CommandLineWording.Of)];
        using var provenance = JsonDocument.Parse(File.ReadAllBytes(PathOf("provenance.json")));
        if (provenance.RootElement.TryGetProperty("warnings", out var warnings))
        {
            foreach (var warning in warnings.EnumerateArray())
            {
                if (warning.GetString() is { } text && !said.Contains(text))
                    Terminal.Warn(text);
            }
        }
        if (
            provenance.RootElement.TryGetProperty("montage", out var montage)
            && montage.GetString() is { Length: > 0 } words
        )
            output.WriteLine(Terminal.Printable($"Montage: {words}."));
        if (provenance.RootElement.TryGetProperty("finding", out var finding))
            output.WriteLine(Terminal.Printable(finding.GetString() ?? ""));
        output.WriteLine($"Report: {Path.GetFullPath(PathOf("report.html"))}");
    }

    public void Dispose()
    {
        store?.Dispose();
        claim.Dispose();
    }

    private string Hidden(string name) => Path.Combine(root, ".sozmap", name);

    /// <summary>Names may come from a server.</summary>
    private string PathOf(string name) =>
        name is [not '.', ..] && name == Path.GetFileName(name) && !name.Contains('\\', StringComparison.Ordinal)
            ? Path.Combine(root, name)
            : throw new IOException($"'{name}' is no name for a result file.");
}
