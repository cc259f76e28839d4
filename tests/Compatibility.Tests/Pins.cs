namespace SozMap.Compatibility.Tests;

/// <summary>
/// Expected output lies in two folders. Current holds today's, so that no change goes unnoticed, and is renewed on
/// request. Released holds what the release gave, and is never renewed.
/// </summary>
internal static class Pins
{
    private const string RenewVariable = "SOZMAP_RENEW_PINS";

    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Compatibility.Tests");

    public static string ReleasedPath(string name) => Path.Combine(Folder, "Released", name);

    public static string Released(string name) => File.ReadAllText(ReleasedPath(name));

    public static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static string Text(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    /// <summary>Holds a text to its pin, and its facts to include all those of the released text.</summary>
    public static void Check(string name, string text, Func<string, IEnumerable<string>> factsOf)
    {
        AssertCurrent(name, text);
        AssertNoneLost(name, factsOf(Released(name)), factsOf(text));
    }

    public static void AssertCurrent(string name, string text)
    {
        var path = Path.Combine(Folder, "Current", name);
        if (Environment.GetEnvironmentVariable(RenewVariable) == "1")
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            File.WriteAllText(path, text);
        }

        var pinned = File.Exists(path) ? File.ReadAllText(path) : "";
        var removed = Lines(pinned).Except(Lines(text)).Select(line => "- " + line);
        var added = Lines(text).Except(Lines(pinned)).Select(line => "+ " + line);
        Assert.True(
            pinned == text,
            $"{name} has changed. If that is meant, run these tests with {RenewVariable}=1 and commit the result.\n"
                + Text(removed.Take(20).Concat(added.Take(20)))
        );
    }

    public static void AssertNoneLost(string name, IEnumerable<string> released, IEnumerable<string> today)
    {
        Assert.NotEmpty(released);
        var lost = released.Except(today).ToList();
        Assert.True(
            lost.Count == 0,
            $"{name} no longer has what was released. Renewing the pins does not excuse that.\n" + Text(lost.Take(40))
        );
    }
}
