using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Traces;

/// <summary>Bounds the stored samples that a process holds at once, however many messages it has in hand.</summary>
public static class SampleBudget
{
    /// <summary>One segment is always let in, whatever its size.</summary>
    private const long Bytes = 600 << 20;

    private static readonly Queue<(long Bytes, TaskCompletionSource Turn)> Waiting = new();
    private static long held;

    /// <summary>Runs work that reads all brain channels over a time, once there is room for them.</summary>
    public static async Task RunAsync(RecordingInfo info, TimeRange time, Func<Task> work)
    {
        var bytes = (long)(
            time.Seconds
            * info.Channels.Where(channel => channel.IsBrain).Sum(channel => channel.RateHz * channel.BytesPerSample)
        );
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (Waiting)
        {
            Waiting.Enqueue((bytes, turn));
            Admit();
        }
        await turn.Task;
        try
        {
            await work();
        }
        finally
        {
            lock (Waiting)
            {
                held -= bytes;
                Admit();
            }
        }
    }

    private static void Admit()
    {
        while (Waiting.TryPeek(out var next) && (held == 0 || held + next.Bytes <= Bytes))
        {
            held += next.Bytes;
            Waiting.Dequeue().Turn.SetResult();
        }
    }
}
