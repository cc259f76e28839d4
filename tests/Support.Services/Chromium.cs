using Microsoft.Playwright;

namespace SozMap.Testing;

public static class Chromium
{
    /// <summary>The system's own browser, so that nothing is downloaded. WebGL is drawn in software.</summary>
    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) =>
        playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Environment.GetEnvironmentVariable("SOZMAP_CHROMIUM") ?? "/usr/bin/chromium",
                Args =
                [
                    "--use-angle=swiftshader",
                    "--enable-unsafe-swiftshader",
                    "--disable-accelerated-2d-canvas",
                    "--disable-gpu-compositing",
                ],
            }
        );
}
