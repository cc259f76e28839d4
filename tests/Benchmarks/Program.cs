using SozMap.Benchmarks;

var all = typeof(IBenchmark)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && !type.IsAbstract && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type))
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
if (args is [var name, .. var rest] && all.Find(benchmark => benchmark.Name == name) is { } chosen)
{
    await chosen.RunAsync(rest);
    return 0;
}
Console.WriteLine("usage: dotnet run -c Release --project tests/Benchmarks -- NAME");
foreach (var benchmark in all)
    Console.WriteLine($"  {benchmark.Name, -14} {benchmark.Description}");
return 2;
