using System.Runtime.Intrinsics.X86;

namespace SozMap.Compatibility.Tests;

/// <summary>Runs sozmap with the vector width that made the pins, since another width rounds differently.</summary>
internal static class Command
{
    public static IReadOnlyDictionary<string, string> Variables { get; } =
        new Dictionary<string, string>
        {
            ["DOTNET_EnableAVX512"] = "0",
            ["SOZMAP_MONGODB"] = "",
            ["SOZMAP_TOKEN"] = "",
        };

    public static string SkipReason =>
        Avx2.IsSupported && Fma.IsSupported ? null : "The pinned digits are those of a processor with AVX2.";

    /// <summary>Gives the standard output of a call that must succeed.</summary>
    public static async Task<string> RunAsync(params string[] words)
    {
        var outcome = await Sozmap.RunAsync(words, Variables);
        Assert.True(outcome.Code == 0, $"sozmap {string.Join(' ', words)}: {outcome.Errors}");
        return outcome.Output;
    }
}

internal sealed class Avx2FactAttribute : FactAttribute
{
    public Avx2FactAttribute() => Skip = Command.SkipReason;
}

internal sealed class Avx2TheoryAttribute : TheoryAttribute
{
    public Avx2TheoryAttribute() => Skip = Command.SkipReason;
}

internal sealed class SharedAvx2TheoryAttribute : TheoryAttribute
{
    public SharedAvx2TheoryAttribute() => Skip = SharedData.SkipReason ?? Command.SkipReason;
}
