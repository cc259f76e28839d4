namespace SozMap.Testing;

public static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>The built executable of a project under services/, in the configuration of the running code.</summary>
    public static string Executable(string project) =>
        Path.Combine(
            Root,
            "artifacts",
            "bin",
            project,
            new DirectoryInfo(AppContext.BaseDirectory).Name,
            project == "Cli" ? "sozmap" : $"SozMap.{project}"
        );

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Directory.Packages.props"))
            ? folder.FullName
            : FindRoot(folder.Parent);
}
