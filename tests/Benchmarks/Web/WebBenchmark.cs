using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using SozMap.Contracts.Recordings;
using SozMap.Hosting;
using SozMap.Reporting.Web.Access;
using SozMap.Signal;
using SozMap.Storage;

namespace SozMap.Benchmarks.Web;

/// <summary>Times the web app in Chromium, from the key press to the end of the frame that shows its result.</summary>
internal sealed class WebBenchmark : IBenchmark
{
    private const int Repeats = 30;

    /// <summary>The first few of each kind warm up the server's and the browser's compilers.</summary>
    private const int WarmUp = 4;

    /// <summary>A canvas's label changes in the same task as its picture.</summary>
    private const string Timed = """
        async ([canvas, key, start]) => {
          const label = () => document.querySelector(canvas)?.getAttribute('aria-label');
          const [before, began] = [label(), performance.now()];
          if (key) document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
          else Object.assign(document.getElementById('start'), { value: start }).dispatchEvent(new Event('change', { bubbles: true }));
          do await new Promise(requestAnimationFrame); while (!label() || label() === before);
          await new Promise((painted) => setTimeout(painted));
          return performance.now() - began;
        }
        """;

    private const string Scroll = """
        async () => {
          const [list, gaps] = [document.querySelector('.list'), []];
          for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < 300; frame++) {
            list.scrollTop = (list.scrollHeight * frame) / 300;
            const now = await new Promise(requestAnimationFrame);
            gaps.push(now - last);
            last = now;
          }
          return gaps;
        }
        """;

    public string Name => "web";

    public string Description =>
        "The web app in Chromium: the next event, a page of 128 channels in a day, and a list of 40,000 events.";

    public async Task RunAsync(string[] args)
    {
        var folder = Directory.CreateTempSubdirectory("sozmap-benchmark-");
        try
        {
            await MeasureAsync(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task MeasureAsync(string folder)
    {
        using var day = new RepeatedDay(Path.Combine(folder, "minute.edf"));
        await using var app = await Server.StartAsync(folder, [], builder =>
            builder
                .Services.AddSingleton<IRecordingSource>(day)
                .AddSingleton(services => new OneTimeLinks(services.GetRequiredService<Ports>(), TimeProvider.System)
                {
                    Terminal = TextWriter.Null,
                })
        );
        var analysis = await day.StoreAsync(
            app.Services.GetRequiredService<IArtefactStore>(),
            app.Services.GetRequiredService<Workers>()
        );
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(playwright);
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1600, Height = 1000 },
            }
        );
        page.SetDefaultTimeout(120_000);
        await page.GotoAsync(app.Services.GetRequiredService<OneTimeLinks>().ForOwner());
        await page.Locator("a.entry").WaitForAsync();
        await page.EvaluateAsync("hash => { location.hash = hash; }", $"#/local/{analysis.Ref.Id}/traces");
        await page.GetByLabel("Channels", new() { Exact = true }).SelectOptionAsync("128");
        await page.Locator("canvas[aria-label^='128 channels']").WaitForAsync();
        await page.GetByText("40,000 events").WaitForAsync();

        Console.WriteLine("| Action | Median, ms | 95th percentile, ms | Slowest, ms |\n|---|--:|--:|--:|");
        var dice = new Random(2);
        await RowAsync("A 10 s page of 128 channels, at a random time of the day", 0, () =>
            TimeAsync(".traces canvas", null, dice.Next(86_000))
        );
        Print("A frame while scrolling through 40,000 events", await page.EvaluateAsync<double[]>(Scroll));

        await page.GetByRole(AriaRole.Link, new() { Name = "Review", Exact = true }).ClickAsync();
        await page.GetByText("Start the review").ClickAsync();
        await page.GetByText("Review blinded").ClickAsync();
        await page.Locator(".desk canvas").WaitForAsync();
        await RowAsync("The next of 40,000 events in a review, at three verdicts a second", 300, () =>
            TimeAsync(".desk canvas", "a", 0)
        );
        await RowAsync("The same without any pause", 0, () => TimeAsync(".desk canvas", "a", 0));
        await app.StopAsync();

        Task<double> TimeAsync(string canvas, string key, int start) =>
            page.EvaluateAsync<double>(Timed, new object[] { canvas, key, start });
    }

    private static async Task RowAsync(string action, int pauseMs, Func<Task<double>> measure)
    {
        var times = new List<double>();
        for (; times.Count < WarmUp + Repeats; await Task.Delay(pauseMs))
            times.Add(await measure());
        Print(action, [.. times.Skip(WarmUp)]);
    }

    private static void Print(string action, double[] times)
    {
        Array.Sort(times);
        Console.WriteLine(
            $"| {action} | {times[times.Length / 2]:0} | {times[(int)(0.95 * times.Length)]:0} | {times[^1]:0} |"
        );
    }
}
