namespace SozMap.Formats;

/// <summary>The user's own folder for what SozMap remembers between commands: SOZMAP_STATE, or one in the local application data.</summary>
public static class StateFolder
{
    public static string PathOf(string name) => Path.Combine(
        Environment.GetEnvironmentVariable("SOZMAP_STATE") is { Length: > 0 } chosen
            ? Path.GetFullPath(chosen)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "sozmap"),
        name);

    /// <summary>Makes a folder in it that only the user can read, and gives its path.</summary>
    public static string Make(string name) => (OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(PathOf(name))
        : Directory.CreateDirectory(PathOf(name), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute)).FullName;
}
