using System.Diagnostics;

namespace SozMap.Cli.Analyze;

/// <summary>One line on a terminal, with the time left. It shows nothing when standard error is redirected.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Cells = 30;

    private readonly Lock gate = new();
    private readonly Queue<(double Seconds, double Share)> recent = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private bool closed = Console.IsErrorRedirected;
    private string? stage;
    private double drawnSeconds;
    private int drawnCharacters;

    public void Show(string name, double share)
    {
        lock (gate)
        {
            var now = clock.Elapsed.TotalSeconds;
            if (closed || (name == stage && now - drawnSeconds < 0.2))
                return;

            // The pace of the last half minute, because resumed work flies by.
            while (recent.Count > 0 && (name != stage || (recent.Count > 2 && now - recent.Peek().Seconds > 30)))
                recent.Dequeue();
            recent.Enqueue((now, share));
            stage = name;
            drawnSeconds = now;
            var (then, before) = recent.Peek();
            var filled = (int)(Math.Clamp(share, 0, 1) * Cells);
            var left =
                share > before && share < 1 ? $", {Words((1 - share) * (now - then) / (share - before))} left" : "";
            Draw($"{name} [{new string('#', filled)}{new string('.', Cells - filled)}] {100 * share:0}%{left}");
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (!closed && drawnCharacters > 0)
                Draw("");
            closed = true;
        }
    }

    private static string Words(double seconds) =>
        seconds < 90 ? $"{Math.Ceiling(seconds):0} s"
        : seconds < 5400 ? $"{seconds / 60:0} min"
        : $"{seconds / 3600:0.0} h";

    private void Draw(string line)
    {
        Console.Error.Write($"\r{line.PadRight(drawnCharacters)}\r");
        drawnCharacters = line.Length;
    }
}
