using MassTransit;
using SozMap.Contracts.Messages;

namespace SozMap.Cli.Analyze;

/// <summary>Follows a local request to its report or its first failure. Nothing is retried: the user is there to run it again.</summary>
internal sealed class LocalWatch : IPublishObserver, IConsumeObserver
{
    private readonly TaskCompletionSource outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int segments;

    public Task Outcome => outcome.Task;

    /// <summary>Is told how many segments are done.</summary>
    public Action<int>? SegmentDone { get; set; }

    public Task PrePublish<T>(PublishContext<T> context)
        where T : class
    {
        if (context.Message is SegmentAnalysed)
            SegmentDone?.Invoke(Interlocked.Increment(ref segments));
        if (context.Message is ReportWritten)
            outcome.TrySetResult();
        return Task.CompletedTask;
    }

    public Task PostPublish<T>(PublishContext<T> context)
        where T : class => Task.CompletedTask;

    public Task PublishFault<T>(PublishContext<T> context, Exception exception)
        where T : class => Fail(exception);

    public Task PreConsume<T>(ConsumeContext<T> context)
        where T : class => Task.CompletedTask;

    public Task PostConsume<T>(ConsumeContext<T> context)
        where T : class => Task.CompletedTask;

    public Task ConsumeFault<T>(ConsumeContext<T> context, Exception exception)
        where T : class => Fail(exception);

    private Task Fail(Exception cause)
    {
        outcome.TrySetException(cause);
        return Task.CompletedTask;
    }
}
