using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;

namespace SozMap.Formats;

/// <summary>
/// A secret that stays at a site. It hides dates and people, and leaves one patient's files comparable.
/// </summary>
public sealed class SiteKey(string secret)
{
    public const string Variable = "SOZMAP_SITE_KEY";

    private const int ShortestSecret = 16;
    private const int SignBytes = 12;

    /// <summary>A date moves by up to 180 years.</summary>
    private const uint ShiftDays = 65_536;

    /// <summary>The variable's key, or else the one in the user's own folder, which is made at its first use.</summary>
    public static SiteKey OfUser()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given)
        {
            return given.Length >= ShortestSecret
                ? new(given)
                : throw new InputException(
                    $"{Variable} is too easy to guess. Give {ShortestSecret} or more characters."
                );
        }
        try
        {
            var path = Path.Combine(UserState.Private("keys"), "site-key");
            if (!File.Exists(path))
                Create(path);
            return new(File.ReadAllText(path).Trim());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The site's key cannot be kept in {UserState.Folder}. "
                    + $"Set SOZMAP_STATE to a folder that you can write, or give the key in {Variable}.",
                error
            );
        }
    }

    /// <summary>
    /// The pseudonym enters every hash and the shift of the date, so two patients' origins share nothing.
    /// </summary>
    public RecordingOrigin OriginOf(RecordingFile file, string pseudonym)
    {
        var shift = TimeSpan.FromDays(BinaryPrimitives.ReadUInt32LittleEndian(Hash($"{pseudonym} days")) % ShiftDays);
        var start = file.Start - DateTime.UnixEpoch + shift;
        return new(
            Sign($"{pseudonym} key"),
            start?.TotalSeconds,
            file.Patient.Sign(text => Sign($"{pseudonym} {text}"))
        );
    }

    internal string Sign(string text) => Convert.ToHexStringLower(Hash(text), 0, SignBytes);

    /// <summary>Of two processes that make the key at once, the first wins, and neither reads half a key.</summary>
    private static void Create(string path)
    {
        var draft = $"{path}.{Guid.NewGuid():N}";
        File.WriteAllText(draft, RandomNumberGenerator.GetHexString(64, lowercase: true));
        try
        {
            File.Move(draft, path, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            File.Delete(draft);
        }
    }

    private byte[] Hash(string text) =>
        HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(text));
}
