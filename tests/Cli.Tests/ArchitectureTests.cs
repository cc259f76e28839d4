using System.Reflection;
using System.Xml.Linq;
using ArchUnitNET.Loader;

namespace SozMap.Cli.Tests;

public class ArchitectureTests
{
    private static readonly string[] Services =
    [
        "Ingestion",
        "Denoising",
        "Detection",
        "Ictal",
        "Localization",
        "SozStatistics",
        "Reporting",
    ];

    [Fact]
    public void Only_the_command_references_a_service()
    {
        var projects = Services
            .Select(name => Path.Combine(Repository.Root, "services", name, $"{name}.csproj"))
            .Concat(
                Directory.GetFiles(Path.Combine(Repository.Root, "shared"), "*.csproj", SearchOption.AllDirectories)
            );

        Assert.All(projects, project =>
            Assert.Empty(
                XDocument
                    .Load(project)
                    .Descendants("ProjectReference")
                    .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")))
                    .Intersect([.. Services, "Cli"])
            )
        );
    }

    [Fact]
    public void Methods_touch_neither_the_bus_nor_the_store()
    {
        var types = new ArchLoader()
            .LoadAssemblies([.. Services.Except(["Reporting"]).Select(name => Assembly.Load($"SozMap.{name}"))])
            .Build()
            .Types.ToList();
        IEnumerable<string> Touching(string folder) =>
            from type in types
            where type.Namespace.FullName.Split('.') is ["SozMap", _, var own, ..] && own == folder
            where
                type.Dependencies.Any(dependency =>
                    dependency.Target.FullName.Split('.')
                        is ["MassTransit", ..]
                            or ["SozMap", "Storage" or "Hosting", ..]
                )
            select type.FullName;

        Assert.Empty(Touching("Methods"));
        Assert.Contains("SozMap.Detection.Consumers.SegmentCleanedConsumer", Touching("Consumers"));
    }
}
