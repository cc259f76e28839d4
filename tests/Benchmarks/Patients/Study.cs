using System.Diagnostics;
using System.Text.Json;
using SozMap.Tables;

namespace SozMap.Benchmarks.Patients;

/// <summary>The patients' signals, and the command that is run on recordings made from them.</summary>
internal sealed class Study(string dataFolder, double rateHz) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("sozmap-patients-");
    private int runs;

    public string DataFolder => dataFolder;

    public List<HealthyPatient> Patients { get; } = HealthyPatient.ReadAll(Path.Combine(dataFolder, "healthy"));

    /// <summary>For a patient's id, a settings file whose fitted models never saw that patient.</summary>
    public Dictionary<string, string> UnseenSettings { get; } = [];

    public string ScratchPath(string name) => Path.Combine(scratch.FullName, name);

    /// <summary>Runs `sozmap analyze` on a recording made from a patient's signals.</summary>
    public async Task<Analysed> AnalyseAsync(HealthyPatient patient, Clip clip, params string[] options)
    {
        var name = $"{Interlocked.Increment(ref runs)}";
        var file = ScratchPath($"{name}.edf");
        var results = ScratchPath(name);
        clip.Write(file, rateHz);
        string[] settings = UnseenSettings.TryGetValue(patient.Id, out var path) ? ["--settings", path] : [];
        var start = new ProcessStartInfo(
            Measured.Sozmap,
            ["analyze", file, "--out", results, "--montage", "none", .. settings, .. options]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["SOZMAP_STATE"] = ScratchPath("state");
        using var process = Process.Start(start);
        var said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        File.Delete(file);
        return process.ExitCode == 0 ? new(results) : throw new InvalidOperationException(said[1]);
    }

    public void Dispose() => scratch.Delete(recursive: true);
}

/// <summary>The result folder of one run.</summary>
internal sealed record Analysed(string Folder)
{
    /// <summary>The headline's channels; none without a clear focus.</summary>
    public HashSet<string> Area()
    {
        using var provenance = JsonDocument.Parse(File.ReadAllBytes(Path.Combine(Folder, "provenance.json")));
        var area = provenance.RootElement.GetProperty("area");
        return area.ValueKind == JsonValueKind.Array ? [.. area.EnumerateArray().Select(name => name.GetString())] : [];
    }

    public IReadOnlyList<TableRow> Rows(string table) => Table.Read(Path.Combine(Folder, $"{table}.tsv")).Rows;
}
