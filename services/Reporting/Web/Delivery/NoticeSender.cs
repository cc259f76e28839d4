using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SozMap.Hosting;

namespace SozMap.Reporting.Web.Delivery;

/// <summary>
/// Works through the outbox, trying each notice until it is delivered: at least once, and never giving up.
/// </summary>
internal sealed partial class NoticeSender(
    Outbox outbox,
    Subscriptions subscriptions,
    WebSettings settings,
    Ports ports,
    TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<NoticeSender> log
) : BackgroundService
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>2 s after the first failure, doubling up to an hour.</summary>
    internal static TimeSpan DelayAfter(int attempt) => TimeSpan.FromSeconds(Math.Min(3600, Math.Pow(2, attempt)));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (lifetime.ApplicationStarted.IsCancellationRequested)
                    await Parallel.ForEachAsync(
                        outbox.WaitingAsync(stoppingToken),
                        new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = stoppingToken },
                        TryAsync
                    );
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogOutage(error.Message);
            }
        }
    }

    private async ValueTask TryAsync((Notice Notice, Attempt? Last) waiting, CancellationToken cancellation)
    {
        var notice = waiting.Notice;
        var number = (waiting.Last?.Number ?? 0) + 1;
        if (
            waiting.Last?.NextAt > clock.GetUtcNow()
            || !await outbox.RecordAsync(notice, new(number, clock.GetUtcNow() + (2 * Patience), null), cancellation)
        )
            return;
        if (
            await subscriptions.FindAsync(notice.Site, notice.Subscription, cancellation) is { } subscription
            && !await outbox.IsSettledAsync(notice, cancellation)
        )
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            patience.CancelAfter(Patience);
            var link = $"{settings.AddressOn(ports)}#/{notice.Site}/{notice.Analysis}/report";
            try
            {
                await (
                    subscription.Secret is null
                        ? Mail.SendAsync(settings, subscription.Address, notice, link, patience.Token)
                        : Webhook.SendAsync(subscription, notice, link, clock.GetUtcNow(), patience.Token)
                );
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                var cause = patience.IsCancellationRequested ? "It did not answer in time." : error.Message;
                LogFailure(subscription.Id, number, cause);
                await outbox.RecordAsync(
                    notice,
                    new(number, clock.GetUtcNow() + DelayAfter(number), cause),
                    cancellation
                );
                return;
            }
        }
        await outbox.SettleAsync(notice, clock.GetUtcNow(), cancellation);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "A notice to subscription {Subscription} failed on attempt {Attempt}, and will be tried again: {Cause}"
    )]
    private partial void LogFailure(string subscription, int attempt, string cause);

    [LoggerMessage(LogLevel.Warning, "Notices wait for the store: {Cause}")]
    private partial void LogOutage(string cause);
}
