namespace SozMap.Methods.Tests;

public class ManualTests
{
    [Theory]
    [InlineData("TallWaves.cs")]
    [InlineData("GammaAmplitude.cs")]
    [InlineData("LoudTime.cs")]
    public void The_manuals_example_is_the_code_that_these_tests_run(string file)
    {
        var source = File.ReadAllText(Path.Combine(Repository.Root, "tests", "Methods.Tests", "Examples", file));
        var example = source[source.IndexOf("public sealed record", StringComparison.Ordinal)..];
        Assert.Contains($"```csharp\n{example}```", File.ReadAllText(Page("adding-a-method.md")));
    }

    [Fact]
    public void The_settings_reference_is_what_the_code_declares()
    {
        var reference = SettingsReference.Write();
        if (Environment.GetEnvironmentVariable("SOZMAP_RENEW_PINS") == "1")
            File.WriteAllText(Page("settings.md"), reference);
        Assert.True(
            File.ReadAllText(Page("settings.md")) == reference,
            "docs/settings.md is out of date. Run this test with SOZMAP_RENEW_PINS=1, and commit the result."
        );
    }

    private static string Page(string name) => Path.Combine(Repository.Root, "docs", name);
}
