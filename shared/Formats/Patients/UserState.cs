namespace SozMap.Formats;

/// <summary>
/// What SozMap remembers for this user, away from any result folder: in SOZMAP_STATE, or else in the user's profile.
/// </summary>
public static class UserState
{
    public static string Folder =>
        Environment.GetEnvironmentVariable("SOZMAP_STATE") is { Length: > 0 } chosen
            ? chosen
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.LocalApplicationData,
                    Environment.SpecialFolderOption.DoNotVerify
                ),
                "sozmap"
            );

    /// <summary>A subfolder that only this user can open, made if it is missing.</summary>
    public static string Private(string name) =>
        (
            OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(Path.Combine(Folder, name))
                : Directory.CreateDirectory(
                    Path.Combine(Folder, name),
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                )
        ).FullName;
}
