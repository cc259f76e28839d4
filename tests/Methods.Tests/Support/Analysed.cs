using System.Runtime.CompilerServices;
using SozMap.Cli.Analyze;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Methods.Tests.Examples;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Storage;

namespace SozMap.Methods.Tests;

/// <summary>
/// A bench that went through all services in this process, in which the manual's examples are listed methods.
/// </summary>
/// <param name="Work">Everything that the result folder's store holds of the methods' work, by key.</param>
internal sealed record Analysed(Analysis Analysis, string Folder, Dictionary<string, byte[]> Work)
{
    public static Method[] Examples { get; } = [new TallWaves(), new GammaAmplitude(), new LoudTime()];

    [ModuleInitializer]
    public static void ListExamples() => Array.ForEach(Examples, MethodList.Add);

    public static async Task<Analysed> RunAsync(Bench bench, AnalysisSettings settings, string folder, int threads = 2)
    {
        settings.Validate();
        var analysis = Planner.Create("local", "patient", settings, bench.Entries, []);
        using var workers = new Workers(threads);
        using var results = await LocalHost.AnalyseAsync(analysis, new Source(bench), folder, workers, new(), default);
        var work = new Dictionary<string, byte[]>();
        await foreach (var key in results.Store.KeysAsync(Keys.Patient("local", "patient") + "work/", default))
            work[key] = await results.Store.FindBlobAsync(key, default);
        return new(analysis, folder, work);
    }

    public static double Number(string cell) => double.Parse(cell, null);

    public List<Dictionary<string, string>> Table(string name) => Sozmap.Table(Folder, name);

    /// <summary>A seizure's overview and a stimulus's responses are stored as the episode's result.</summary>
    public Dictionary<string, byte[]> WorkOf(Method method) =>
        Work.Where(entry =>
                entry.Key.Contains(method is SegmentMethod or IndexMethod ? $"/{method.Name}-" : "/episode-")
            )
            .ToDictionary();

    public sealed class Source(Bench bench) : IRecordingSource
    {
        public Task<IRecording> OpenAsync(Analysis analysis, int recording, CancellationToken cancellation) =>
            Task.FromResult<IRecording>(bench);
    }
}
