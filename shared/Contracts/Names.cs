namespace SozMap.Contracts;

/// <summary>
/// Names that become parts of keys. None may hold a slash, and none starts with the underscore of server-wide keys.
/// </summary>
public static class Names
{
    /// <summary>The site of a result folder and of a laptop's server.</summary>
    public const string LocalSite = "local";

    /// <summary>The patient of a result folder.</summary>
    public const string LocalPatient = "patient";

    public static bool IsValid(string? name) =>
        name is { Length: > 0 and <= 64 }
        && char.IsAsciiLetterOrDigit(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');

    /// <summary>The message does not repeat the text, which may be a real name typed by mistake.</summary>
    public static string Patient(string? pseudonym) => Checked(pseudonym, "A patient's pseudonym", "P-017");

    public static string Site(string? name) => Checked(name, "A site's name", "north");

    public static string Id(string? id) => Checked(id, "An id", "the one that submit prints");

    private static string Checked(string? name, string what, string example) =>
        IsValid(name)
            ? name!
            : throw new InputException(
                $"{what} must be 1 to 64 letters (A-Z), digits, dots, hyphens or underscores, "
                    + $"and start with a letter or digit, such as {example}."
            );
}
