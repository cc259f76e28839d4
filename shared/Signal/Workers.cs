namespace SozMap.Signal;

/// <summary>
/// The threads that do all heavy computing, so that `--threads` holds and scratch memory is bounded however many
/// messages are in hand. Each thread works on the oldest job that still has an index left, urgent jobs first.
/// </summary>
public sealed class Workers : IDisposable
{
    private readonly List<Job> jobs = [];
    private bool stopping;

    public Workers(int threads)
    {
        Count = threads;
        for (var i = 0; i < threads; i++)
            new Thread(Work) { IsBackground = true, Name = "sozmap worker" }.Start();
    }

    public int Count { get; }

    /// <summary>Calls the body once for each index, in any order. The body must not wait for other work here.</summary>
    public Task ForAsync(int count, Action<int> body, CancellationToken cancellation) =>
        Add(new(count, body, Urgent: false, cancellation));

    /// <summary>
    /// As <see cref="ForAsync"/>, ahead of ordinary jobs. Later stages go first, while their samples are still cached.
    /// </summary>
    public Task UrgentForAsync(int count, Action<int> body, CancellationToken cancellation) =>
        Add(new(count, body, Urgent: true, cancellation));

    /// <summary>Calls the body for each index, and gives the results in order.</summary>
    public async Task<T[]> MapAsync<T>(int count, Func<int, T> body, CancellationToken cancellation)
    {
        var results = new T[count];
        await ForAsync(count, index => results[index] = body(index), cancellation);
        return results;
    }

    public async Task<T> RunAsync<T>(Func<T> body, CancellationToken cancellation) =>
        (await MapAsync(1, _ => body(), cancellation))[0];

    public void Dispose()
    {
        lock (jobs)
        {
            stopping = true;
            Monitor.PulseAll(jobs);
        }
    }

    private Task Add(Job job)
    {
        if (job.Count == 0)
            return Task.CompletedTask;
        lock (jobs)
        {
            ObjectDisposedException.ThrowIf(stopping, this);
            jobs.Insert(job.Urgent ? jobs.FindLastIndex(other => other.Urgent) + 1 : jobs.Count, job);
            Monitor.PulseAll(jobs);
        }
        return job.Done.Task;
    }

    private void Work()
    {
        while (true)
        {
            Job job;
            int index;
            lock (jobs)
            {
                while (jobs.Count == 0)
                {
                    if (stopping)
                        return;
                    Monitor.Wait(jobs);
                }
                job = jobs[0];
                index = job.Started++;
                if (job.Started == job.Count)
                    jobs.RemoveAt(0);
            }
            job.Run(index);
        }
    }

    private sealed record Job(int Count, Action<int> Body, bool Urgent, CancellationToken Cancellation)
    {
        private int finished;
        private Exception? failure;

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public int Started { get; set; }

        public void Run(int index)
        {
            try
            {
                Cancellation.ThrowIfCancellationRequested();
                if (failure is null)
                    Body(index);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, error, null);
            }

            // The caller's buffers stay in use until the last index returns, failed or not.
            if (Interlocked.Increment(ref finished) < Count)
                return;
            if (failure is null)
                Done.SetResult();
            else
                Done.SetException(failure);
        }
    }
}
