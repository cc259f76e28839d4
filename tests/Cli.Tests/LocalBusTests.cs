using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Hosting;

namespace SozMap.Cli.Tests;

public sealed class LocalBusTests
{
    [Fact]
    public async Task It_waits_for_all_that_follows_and_keeps_order_and_the_limit()
    {
        var step = new Fan(async _ => await Task.Delay(1));
        var seen = new ConcurrentQueue<object>();

        await RunAsync(step, seen.Enqueue, mostAtOnce: 1, default);

        Assert.Equal(Enumerable.Range(0, 20), step.Begun);
        Assert.Equal(20, seen.Count(message => message is "done"));
        Assert.Equal(1, step.MostInHand);
    }

    [Fact]
    public async Task The_first_failure_is_thrown_and_nothing_more_is_begun()
    {
        var step = new Fan(number => number == 3 ? throw new InvalidDataException() : Task.CompletedTask);

        await Assert.ThrowsAsync<InvalidDataException>(() => RunAsync(step, _ => { }, mostAtOnce: 1, default));

        Assert.Equal([0, 1, 2, 3], step.Begun);
    }

    [Fact]
    public async Task Cancelling_does_not_wait_for_a_step()
    {
        using var interrupt = new CancellationTokenSource();
        var step = new Fan(async _ =>
        {
            await interrupt.CancelAsync();
            await new TaskCompletionSource().Task;
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            RunAsync(step, _ => { }, mostAtOnce: 2, interrupt.Token)
        );
    }

    private static Task RunAsync(Fan step, Action<object> watch, int mostAtOnce, CancellationToken cancellation)
    {
        var services = new ServiceCollection().AddSingleton(step);
        services.AddStep<Fan, Start>();
        services.AddStep<Fan, Piece>(mostAtOnce);
        return LocalBus.RunAsync(services.BuildServiceProvider(), new Start(), 4, watch, cancellation);
    }

    private sealed record Start;

    private sealed record Piece(int Number);

    private sealed class Fan(Func<int, Task> work) : IStep<Start>, IStep<Piece>
    {
        private int inHand;

        public ConcurrentQueue<int> Begun { get; } = [];

        public int MostInHand { get; private set; }

        public async Task HandleAsync(Start message, Delivery delivery)
        {
            for (var number = 0; number < 20; number++)
                await delivery.PublishAsync(new Piece(number));
        }

        public async Task HandleAsync(Piece message, Delivery delivery)
        {
            MostInHand = Math.Max(MostInHand, Interlocked.Increment(ref inHand));
            Begun.Enqueue(message.Number);
            await work(message.Number);
            Interlocked.Decrement(ref inHand);
            await delivery.PublishAsync("done");
        }
    }
}
