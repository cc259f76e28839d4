using System.Diagnostics;
using System.Security.Cryptography;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats;

/// <summary>A recording that a recorder may still be writing.</summary>
public sealed class FollowedFile : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private readonly Stopwatch sinceGrowth = Stopwatch.StartNew();
    private readonly TimeSpan idle;

    private FollowedFile(PatientRecordings recordings, TimeSpan? idle) =>
        (Recordings, this.idle, IsComplete) = (recordings, idle.GetValueOrDefault(), idle is null);

    /// <summary>As last seen.</summary>
    public PatientRecordings Recordings { get; private set; }

    public RecordingFile File => Recordings.Files[0];

    public bool IsComplete { get; private set; }

    /// <summary>Without <paramref name="idle"/>, the file is taken as complete.</summary>
    public static async Task<FollowedFile> OpenAsync(string path, TimeSpan? idle, CancellationToken cancellation)
    {
        if (RecordingFile.Find([path]).Count > 1)
            throw new InputException(
                $"{path} holds several recordings, and a feed has one. Name its file, or use 'sozmap submit'."
            );
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return new(PatientRecordings.Open([path]), idle);
            }
            catch (InputException)
                when (idle is not null
                    && attempt < 30
                    && DateTime.UtcNow - System.IO.File.GetLastWriteTimeUtc(path) < 30 * Pause
                )
            {
                // The recorder has written a header and no record yet.
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    /// <summary>Its id follows from its first samples and its time of day, which stay as the file grows and name nobody.</summary>
    public RecordingEntry EntrySoFar()
    {
        using var first = new SampleBlock(File.Info, new(0, Math.Min(0.1, File.Info.StoredSeconds)));
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        File.Read(first);
        foreach (var channel in first.Channels)
            hash.AppendData(first.Bytes(channel));
        var clockSeconds = File.Start?.TimeOfDay.TotalSeconds;
        return new(
            1,
            Json.Digest(new { samples = Convert.ToHexString(hash.GetHashAndReset()), clockSeconds }),
            File.Info,
            clockSeconds,
            []
        );
    }

    /// <summary>The file is complete once it has been idle, or the recorder has gone on in another.</summary>
    public async Task LookAgainAsync(RecorderFolder folder, CancellationToken cancellation)
    {
        await Task.Delay(Pause, cancellation);
        try
        {
            var now = File.Reopen();
            var before = Recordings;
            using (before)
            {
                Recordings = new([now]);
                if (now.Start != before.Files[0].Start || now.Info.StoredSeconds < before.Files[0].Info.StoredSeconds)
                    throw new InvalidDataException();
                if (now.Info.StoredSeconds > before.Files[0].Info.StoredSeconds)
                    sinceGrowth.Restart();
            }
            IsComplete =
                sinceGrowth.Elapsed >= idle
                || (sinceGrowth.Elapsed >= RecorderFolder.Seam && folder.Next(File, TimeSpan.Zero) is not null);
        }
        catch (InvalidDataException)
        {
            throw new InputException(
                $"{File.Path} was replaced by another recording during the feed. Stream it again to start a feed of its own."
            );
        }
        catch (Exception error) when (error is IOException or InputException && sinceGrowth.Elapsed < idle)
        {
            // A share may be away for a while, and a header may be half rewritten.
        }
    }

    public void Dispose() => Recordings.Dispose();
}
