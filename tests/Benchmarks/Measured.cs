namespace SozMap.Benchmarks;

internal static class Measured
{
    /// <summary>SOZMAP may name a published build, which is precompiled as the installed tool is.</summary>
    public static string Sozmap => Environment.GetEnvironmentVariable("SOZMAP") ?? Repository.Executable("Cli");
}
