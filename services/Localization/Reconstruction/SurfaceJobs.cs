using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using SozMap.Contracts;
using SozMap.Methods;

namespace SozMap.Localization.Reconstruction;

/// <summary>
/// Runs surface tools, which take hours: far longer than a broker lets a message be held. A job therefore belongs to
/// the process and not to a message. Its folder records which stages are done, and a lock in it keeps replicas that
/// share the folder apart.
/// </summary>
/// <param name="root">Holds a folder for each job.</param>
/// <param name="keep">Whether a finished job's folder stays.</param>
internal sealed class SurfaceJobs(string root, bool keep) : IDisposable
{
    private readonly ConcurrentDictionary<string, Lazy<Task>> running = new();
    private readonly CancellationTokenSource stopping = new();

    /// <summary>Well inside RabbitMQ's 30 minutes.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(15);

    public string Folder(string job) => Path.GetFullPath(Path.Combine(root, job));

    /// <summary>Starts or joins a job. False when it is still running after <see cref="Patience"/>.</summary>
    public async Task<bool> WaitAsync(string job, SurfaceRecipe recipe, byte[] t1, CancellationToken cancellation)
    {
        var work = running.GetOrAdd(job, _ => new(() => RunAsync(Folder(job), recipe, t1))).Value;
        if (await Task.WhenAny(work, Task.Delay(Patience, cancellation)) != work)
        {
            cancellation.ThrowIfCancellationRequested();
            return false;
        }
        running.TryRemove(job, out _);
        await work;
        return true;
    }

    /// <summary>On a server, erasing a patient does not reach the disk, so nothing of theirs may stay there.</summary>
    public void Release(string job)
    {
        if (!keep && Directory.Exists(Folder(job)))
            Directory.Delete(Folder(job), recursive: true);
    }

    public void Dispose()
    {
        stopping.Cancel();
        stopping.Dispose();
    }

    private static async Task<FileStream> ClaimAsync(string path, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(TimeSpan.FromSeconds(5), cancellation);
            }
        }
    }

    private static async Task CallAsync(
        string program,
        string[] arguments,
        string folder,
        CancellationToken cancellation
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["SUBJECTS_DIR"] = folder;
        var logPath = Path.Combine(folder, "log.txt");
        using var log = TextWriter.Synchronized(new StreamWriter(logPath, append: true) { AutoFlush = true });
        using var process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => log.WriteLine(line.Data);
        process.ErrorDataReceived += (_, line) => log.WriteLine(line.Data);
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"{program} is not on the PATH where SozMap localizes. "
                    + $"Install it and set up its environment there, or leave out {SettingName.Reconstruct}.",
                error
            );
        }
        void Stop(object? sender, EventArgs e) => process.Kill(entireProcessTree: true);
        AppDomain.CurrentDomain.ProcessExit += Stop;
        await using (cancellation.Register(() => Stop(null, EventArgs.Empty)))
        {
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            await process.WaitForExitAsync(CancellationToken.None);
        }
        AppDomain.CurrentDomain.ProcessExit -= Stop;
        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
            throw new InputException(
                $"{program} failed with exit code {process.ExitCode}. Its output is in {logPath}. "
                    + $"Run again to resume, or leave out {SettingName.Reconstruct}."
            );
    }

    private async Task RunAsync(string folder, SurfaceRecipe recipe, byte[] t1)
    {
        var cancellation = stopping.Token;
        Directory.CreateDirectory(folder);
        await using var claim = await ClaimAsync(Path.Combine(folder, "lock"), cancellation);
        foreach (var (stage, arguments) in recipe.Stages.Index())
        {
            var done = Path.Combine(folder, $"stage-{stage + 1}.done");
            if (File.Exists(done))
                continue;
            if (stage == 0)
            {
                // recon-all refuses to import into a subject that exists.
                if (Directory.Exists(Path.Combine(folder, SurfaceRecipe.Subject)))
                    Directory.Delete(Path.Combine(folder, SurfaceRecipe.Subject), recursive: true);
                Directory.CreateDirectory(Path.GetDirectoryName(recipe.Input)!);
                await File.WriteAllBytesAsync(recipe.Input, t1, cancellation);
            }
            await CallAsync(recipe.Program, arguments, folder, cancellation);
            await File.WriteAllTextAsync(done, "", CancellationToken.None);
        }
    }
}
