namespace SozMap.Benchmarks;

/// <summary>Measures something and prints a Markdown table for the docs.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Description { get; }

    Task RunAsync(string[] args);
}
