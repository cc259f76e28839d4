using System.Diagnostics;
using System.Globalization;
using SozMap.Api;
using SozMap.Api.V1;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Pipeline;
using SozMap.Simulation;

namespace SozMap.Benchmarks;

/// <summary>Sends one simulated file again and again to `sozmap serve`, back to back on the clock.</summary>
internal sealed class CaseBenchmark : IBenchmark
{
    private const string Patient = "stay";

    /// <summary>Each figure is the median of this many files, which end with the one named.</summary>
    private const int Rounds = 3;

    public string Name => "case";

    public string Description => "The server's cost of a case's 10th and 100th file. Takes [MINUTES [ELECTRODES]].";

    public async Task RunAsync(string[] args)
    {
        using var folder = new ScratchFolder();
        var scenario = new Scenario { Seconds = 60 * Argument(0, 4), Electrodes = Argument(1, 2) };
        using (var simulated = new SimulatedPatient(scenario))
            EdfWriter.Write(folder["part.edf"], simulated, new());
        using var recordings = PatientRecordings.Open([folder["part.edf"]]);
        var api = $"http://127.0.0.1:{MongoServer.FreePort()}";
        using var server = Sozmap.Start([
            "serve",
            "--data",
            folder["data"],
            "--api",
            api,
            "--web",
            "http://127.0.0.1:0",
        ]);
        try
        {
            server.BeginOutputReadLine();
            server.BeginErrorReadLine();
            using var client = new SiteClient(new() { Server = new(api) });
            var stay = new Sender(client, server, recordings);
            Console.WriteLine("| File | CPU seconds, from upload to report | Peak memory, MB |\n|---|---|---|");
            foreach (var last in new[] { 10, 100 })
            {
                var seconds = await stay.MeasureAsync(last);
                Console.WriteLine($"| {last}th | {seconds:0.00} | {server.PeakWorkingSet64 >> 20} |");
            }
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
        }

        int Argument(int index, int usual) =>
            index < args.Length ? int.Parse(args[index], CultureInfo.InvariantCulture) : usual;
    }

    private sealed class Sender(SiteClient client, Process server, PatientRecordings recordings)
    {
        private int sent;

        public async Task<double> MeasureAsync(int last)
        {
            await SendUpToAsync(last - Rounds);
            var costs = new List<double>();
            while (sent < last)
            {
                var before = ProcessorSeconds();
                await SendUpToAsync(sent + 1);
                costs.Add(ProcessorSeconds() - before);
            }
            return costs.Order().ElementAt(Rounds / 2);
        }

        private double ProcessorSeconds()
        {
            server.Refresh();
            return server.TotalProcessorTime.TotalSeconds;
        }

        /// <summary>Returns once the report has them all.</summary>
        private async Task SendUpToAsync(int count)
        {
            var id = "";
            for (; sent < count; sent++)
                id = await client.AddToCaseAsync(Request(recordings.Files[0].Info), recordings, null, default);

            // Asking costs the server time too, so it is asked seldom.
            StatusReply status;
            do await Task.Delay(TimeSpan.FromSeconds(2));
            while ((status = await client.StatusAsync(id, false, default)).State == State.Running);
            if (status.State != State.Finished)
                throw new InvalidOperationException(status.Failures[0].Cause);
        }

        private Analysis Request(RecordingInfo info)
        {
            var start = sent * info.Seconds;
            var entry = new RecordingEntry(1, $"part-{sent}", info, start % TimeSpan.SecondsPerDay, [])
            {
                Origin = new("site", start, new(null, null, null)),
            };
            return Planner.Create("local", Patient, new(), [entry], []);
        }
    }
}
