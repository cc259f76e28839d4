namespace SozMap.Testing;

/// <summary>Real recordings and images, which lie beside the checkout and are never copied into it.</summary>
public static class SharedData
{
    public static string PathOf(string name) =>
        Path.GetFullPath(Path.Combine(Repository.Root, "..", "shared", "data", name));

    public static string SkipReason => Directory.Exists(PathOf(".")) ? null : "Needs the real data in ../shared/data.";
}

public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = SharedData.SkipReason;
}

public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = SharedData.SkipReason;
}
