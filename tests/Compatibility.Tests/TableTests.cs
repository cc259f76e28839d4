namespace SozMap.Compatibility.Tests;

public sealed class TableTests : IDisposable
{
    private const string Everything = "--detectors hfo,spikes,staba,hilbert,envelope,wavelet,ecog-spikes";

    private readonly ScratchFolder results = new();

    [Avx2Fact]
    public async Task The_demo_keeps_its_tables()
    {
        var tables = await RunAsync("demo", "--minutes", "3");

        Pins.AssertCurrent("tables/demo.txt", Describe(tables));
        AssertColumnsKept("tables/demo.txt", tables);
    }

    /// <summary>These inputs are committed files, so they stay the same when the simulator changes.</summary>
    [Avx2Theory]
    [InlineData("analyze", "patient.edf", $"{Everything} --segment 20 --soz A2,A3 --resected A1,A2,A3")]
    [InlineData("localize", "ct.nii.gz", "")]
    [InlineData("soz", "rates.tsv", "--soz A1,A2")]
    [InlineData("cohort", "cohort.tsv", "")]
    public Task A_simulated_input_keeps_its_tables(string command, string input, string options) =>
        CheckAsync(command, [command, Pins.ReleasedPath(input), .. Words(options)]);

    [SharedAvx2Theory]
    [InlineData("hfoapp", "hfoapp-example.edf", $"{Everything} --seizure none --include 0-60")]
    [InlineData("seeg", "sample_seeg.edf", "--detectors hfo,spikes,hilbert --seizure none")]
    [InlineData("pt01", "pt01_sz1_14ch_30s.edf", "--montage none --baseline 0-7")]
    [InlineData("pulses", "pulses-Fig6_a_significant_example.edf", "--stimuli stim")]
    public Task A_real_recording_keeps_its_tables(string name, string file, string options) =>
        CheckAsync(name, ["analyze", SharedData.PathOf($"recordings/{file}"), .. Words(options)]);

    public void Dispose() => results.Dispose();

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string Describe(ResultTable[] tables) =>
        Pins.Text(
            tables.SelectMany<ResultTable, string>(table =>
                [
                    $"{table.Name} columns {string.Join(' ', table.Columns)}",
                    $"{table.Name} whole {table.Digest}",
                    .. table.PublishedDigests(table.Columns),
                ]
            )
        );

    private static string[] ReleasedLines(string pin, string kind) =>
        [.. Pins.Lines(Pins.Released(pin)).Where(line => Words(line)[1] == kind)];

    private static Dictionary<string, string[]> ReleasedColumns(string pin) =>
        ReleasedLines(pin, "columns").Select(Words).ToDictionary(words => words[0], words => words[2..]);

    private static void AssertColumnsKept(string pin, ResultTable[] tables) =>
        Pins.AssertNoneLost(
            pin,
            ReleasedColumns(pin).SelectMany(table => table.Value.Select(column => $"{table.Key} {column}")),
            tables.SelectMany(table => table.Columns.Select(column => $"{table.Name} {column}"))
        );

    private async Task CheckAsync(string name, string[] call)
    {
        var pin = $"tables/{name}.txt";
        var tables = await RunAsync(call);

        Pins.AssertCurrent(pin, Describe(tables));
        AssertColumnsKept(pin, tables);
        if (call[0] != "analyze")
            return;
        var columns = ReleasedColumns(pin);
        var published = tables
            .Where(table => columns.ContainsKey(table.Name))
            .SelectMany(table => table.PublishedDigests(columns[table.Name]));
        Pins.AssertNoneLost(pin, ReleasedLines(pin, "published"), published);
    }

    private async Task<ResultTable[]> RunAsync(params string[] call)
    {
        await Command.RunAsync([.. call, "--out", results.Root]);
        var paths = Directory.GetFiles(results.Root, "*.tsv").Order(StringComparer.Ordinal);
        return [.. paths.Select(path => new ResultTable(path))];
    }
}
