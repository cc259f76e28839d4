using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Methods;
using SozMap.Tables;

namespace SozMap.Exports;

/// <summary>
/// A folder of results, read through its public files alone, so that fetched results export like local ones.
/// </summary>
public sealed class ExportedResults
{
    private const int RowsAtATime = 50_000;
    private readonly JsonNode? provenance;

    public ExportedResults(string folder, Action<string> warn)
    {
        Warn = warn;
        Folder = Directory.Exists(folder)
            ? folder
            : throw new InputException($"{folder} is not a folder. Name the folder that analyze wrote.");
        try
        {
            provenance = Has("provenance.json")
                ? JsonNode.Parse(TextFile.Read(PathOf("provenance.json"))) as JsonObject
                : null;
        }
        catch (JsonException error)
        {
            throw new InputException($"{PathOf("provenance.json")} is damaged. Run the analysis again.", error);
        }
    }

    public string Folder { get; }

    /// <summary>Tells the user what an export left out.</summary>
    public Action<string> Warn { get; }

    public int Recordings => Math.Max(1, Entries.Count);

    public bool Simulated => provenance?["simulated"]?.GetValueKind() == JsonValueKind.True;

    public AnalysisSettings Settings =>
        SettingsFile.Parse(
            provenance?["settings"]?.ToJsonString() ?? "{}",
            PathOf("provenance.json"),
            new AnalysisSettings()
        );

    private List<JsonObject> Entries => [.. (provenance?["recordings"] as JsonArray ?? []).OfType<JsonObject>()];

    /// <summary>A top-level text of provenance.json.</summary>
    public string? Stated(string key) => provenance?[key]?.ToString();

    /// <summary>Null in results from before provenance.json stated it.</summary>
    public string? IdOf(int recording) => Entries.ElementAtOrDefault(recording - 1)?["id"]?.ToString();

    /// <summary>Its start, from the midnight before the first recording.</summary>
    public double? ClockSecondsOf(int recording) =>
        Entries.ElementAtOrDefault(recording - 1)?["clock_seconds"] is JsonValue value
        && value.TryGetValue(out double seconds)
            ? seconds
            : null;

    public bool HasGaps(int recording) =>
        Entries.ElementAtOrDefault(recording - 1) is { } entry
        && Number(entry["recorded_seconds"]) < Number(entry["seconds"]) - 1e-3;

    public bool Has(string name) => File.Exists(Path.Combine(Folder, name));

    public string PathOf(string name) =>
        Has(name)
            ? Path.Combine(Folder, name)
            : throw new InputException(
                $"{Folder} has no {name}, which this export needs. Name the folder of a finished analysis."
            );

    /// <summary>A table in pieces, since a week's events may exceed what one table may hold.</summary>
    public IEnumerable<Table> Pieces(string name, params string[] required)
    {
        var path = PathOf(name);
        if (new FileInfo(path).Length < 8 << 20)
            return [Table.Read(path, required)];
        var header = File.ReadLines(path).First();
        return File.ReadLines(path)
            .Skip(1)
            .Chunk(RowsAtATime)
            .Select(
                (lines, index) =>
                    Table.Read(
                        Encoding.UTF8.GetBytes(string.Join('\n', lines.Prepend(header))),
                        FormattableString.Invariant($"{path} after row {index * RowsAtATime}"),
                        required
                    )
            );
    }

    /// <summary>The rows of events.tsv with these detectors and types. Without types, all but artefacts.</summary>
    public IEnumerable<TableRow> Events(IReadOnlyList<string> detectors, IReadOnlyList<string> types) =>
        Pieces("events.tsv", "onset", "duration", "channel", "type", "detector")
            .SelectMany(table => table.Rows)
            .Where(row =>
                (detectors.Count == 0 || detectors.Contains(row.Text("detector")))
                && (types.Count == 0 ? row.Text("type") != "artefact" : types.Contains(row.Text("type")))
            );

    public static int RecordingOf(TableRow row) => row.OptionalCount("recording") ?? 1;

    public static Mark MarkOf(TableRow row) =>
        row.Number("onset") is >= 0 and <= Limits.RecordingSeconds and var onset
        && row.Number("duration") is >= 0 and <= Limits.RecordingSeconds and var duration
            ? new(
                onset,
                duration,
                row.Text("channel"),
                row.Text("type"),
                row.Text("detector"),
                row.OptionalNumber("frequency_hz")
            )
            : throw row.Problem("the onset or the duration is impossible. Run the analysis again.");

    /// <summary>
    /// The numbers of the analysed recordings that this file can be: by length, time of day, size, and hash where that
    /// is quick.
    /// </summary>
    public List<int> NumbersOf(RecordingFile file)
    {
        if (Entries.Count == 0)
            return [1];
        var first = file.Files[0];
        var bytes = new FileInfo(
            File.ResolveLinkTarget(Path.GetFullPath(first), returnFinalTarget: true)?.FullName ?? first
        ).Length;
        var hash = new Lazy<string>(() =>
        {
            using var stream = File.OpenRead(first);
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        });
        return [.. Entries.Index().Where(entry => Fits(entry.Item)).Select(entry => entry.Index + 1)];

        bool Fits(JsonObject entry) =>
            Math.Abs((Number(entry["seconds"]) ?? 0) - file.Info.Seconds) < 0.01
            && !(
                Math.Abs(
                    Math.IEEERemainder(
                        (Number(entry["clock_seconds"]) - file.Start?.TimeOfDay.TotalSeconds) ?? 0,
                        86_400
                    )
                ) > 1
            )
            && (
                entry["files"] is not JsonArray { Count: > 0 } files
                || files
                    .OfType<JsonObject>()
                    .Any(known =>
                        Number(known["bytes"]) == bytes
                        && (Number(known["part_bytes"]) is not null || known["sha256"]?.ToString() == hash.Value)
                    )
            );
    }

    private static double? Number(JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.Number ? node.GetValue<double>() : null;
}
